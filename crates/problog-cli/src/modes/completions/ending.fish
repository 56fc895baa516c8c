# After a first argument that is no mode, the flags are those of the default mode.
function __fish_problog_needs_command
    set -l first (commandline -opc)[2]
    contains -- "$first" MODES; or return 0
    echo $first
    return 1
end
