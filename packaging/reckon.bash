# shellcheck shell=bash
# Completion of the reckon command for Bash.

_reckon() {
    local word=${COMP_WORDS[COMP_CWORD]} choices
    case ${COMP_WORDS[COMP_CWORD - 1]} in
        --dialect) choices='reckon cmm currency date matrix simpl' ;;
        --engine) choices='native vm' ;;
        --dump) choices='tokens tree ir asm' ;;
        -e | -s | --max-string | --max-digits | --precision | --timeout | --max-memory) choices= ;;
        *)
            if [[ $word == -* ]]; then
                choices='-e --dialect --engine --rates --result -i -s --max-string --max-digits --precision --dump
                    --timeout --max-memory --sandbox --check -h --help --version'
            else
                ((COMP_CWORD == 1)) && choices='check fmt repl lsp ui'
                compopt -o filenames 2>/dev/null
                mapfile -t COMPREPLY < <(compgen -W "${choices-}" -f -- "$word")
                return
            fi
            ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -F _reckon reckon
