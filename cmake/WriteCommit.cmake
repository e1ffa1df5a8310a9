# Writes OUTPUT with the commit of the checkout at ROOT, touching it only when that changes.
if(EXISTS "${ROOT}/.git")
  execute_process(COMMAND git describe --always --dirty --abbrev=12 WORKING_DIRECTORY "${ROOT}"
                  OUTPUT_VARIABLE commit OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
if(NOT commit)
  set(commit unknown)
endif()
file(CONFIGURE OUTPUT "${OUTPUT}"
     CONTENT "#include \"base/resource.h\"\n\nconst char build_commit[] = \"${commit}\";\n")
