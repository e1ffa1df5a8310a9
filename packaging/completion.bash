# Bash completion for pcctp. It asks the program, so it knows every command, flag and setting.
_pcctp() {
    local program=$1 word=$2 previous=$3 choices
    if ((COMP_CWORD == 1)); then
        choices="--help --version $("$program" --help | sed -nE 's/^  ([a-z-]+)  .*/\1/p')"
    elif [[ $previous == --set ]]; then
        choices=$("$program" settings |
            awk -F '[][ ]' '/^\[/ { section = $2 } /^[a-z]/ { print section "." $1 "=" }')
        compopt -o nospace 2>/dev/null
    elif [[ $word == -* ]]; then
        choices=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -nE 's/^  (-., )?(--[a-z-]+).*/\2/p')
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices:-}" -- "$word")
}
complete -o default -F _pcctp pcctp
