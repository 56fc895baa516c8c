# Where a file may stand, offer files and not flags; and offer modes only as the first argument.
_problog_or_files() {
    _problog "$@"
    [[ $2 == -* || $3 == help || $3 == completions ]] && return
    local offered=$(_problog "$1" "" "$3"; echo " ${COMPREPLY[*]} ")
    [[ $offered == *" --help "* ]] || return 0
    COMPREPLY=()
    if [[ $COMP_CWORD -eq 1 ]]; then
        local modes=$(compgen -W "MODES" -- "$2") IFS=$'\n'
        [[ $modes ]] && COMPREPLY=($modes $(compgen -f -- "$2"))
        compopt -o filenames 2>/dev/null
    fi
    return 0
}
complete -F _problog_or_files -o bashdefault -o default problog
