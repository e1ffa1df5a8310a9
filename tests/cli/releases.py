"""What keeping a release's samples shares with checking them; see tests/releases/README.md."""

import re
import subprocess


def output_of(*command, **options):
    done = subprocess.run([str(word) for word in command], stdin=subprocess.DEVNULL,
                          capture_output=True, encoding="utf-8", timeout=600, **options)
    if done.returncode != 0:
        raise AssertionError(f"{command} gave {done.returncode}\n{done.stdout}{done.stderr}")
    return done.stdout


def build_clients(folder, headers, build):
    """Makes plugin.so and program in a release's folder, or a copy of it."""
    compiler = ["cc", "-O1", "-Werror=implicit-function-declaration", f"-I{headers}"]
    output_of(*compiler, "-shared", "-fPIC", "clients/plugin.c", "-o", "plugin.so", cwd=folder)
    output_of(*compiler, "clients/program.c", f"-L{build}", f"-Wl,-rpath,{build}", "-lpcctp",
              "-o", "program", cwd=folder)


def library_interface(build):
    library = build / "libpcctp.so"
    symbols = output_of("nm", "--dynamic", "--defined-only", library)
    return {"soname": re.search(r"SONAME +(\S+)", output_of("objdump", "-p", library))[1],
            "symbols": re.findall(r" (pcctp_\w+)", symbols)}


def command_interface(program):
    """For each command, the flags that it needs, and each flag's kind of value."""
    commands = {}
    overview = output_of(program, "--help").partition("Commands:")[2].partition("\n\n")[0]
    for name in re.findall(r"(?m)^  (\S+)", overview):
        text = output_of(program, name, "--help")
        flags = {}
        for letter, flag, value in re.findall(r"(?m)^  (?:(-\w), )?(--[\w-]+)(?: (\S+))?",
                                              text.partition("\nOptions:")[2]):
            flags.update({spelling: value for spelling in [flag, letter] if spelling})
        commands[name] = {"needs": re.findall(r"--[\w-]+", text.splitlines()[0]), "flags": flags}
    return commands
