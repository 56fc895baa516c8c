# Only the first argument can be a mode.
_problog() {
    local -a modes=(MODES)
    if (( CURRENT > 2 && $modes[(Ie)$words[2]] )); then
        _problog-modes "$@"
    else
        local ret=1
        (( CURRENT == 2 )) && _problog-modes_commands && ret=0
        _problog-default "$@" && ret=0
        return ret
    fi
}

if [ "$funcstack[1]" = "_problog" ]; then
    _problog "$@"
else
    compdef _problog problog
fi
