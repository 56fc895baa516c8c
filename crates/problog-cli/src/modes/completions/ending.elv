# Only the first argument can be a mode, and any may be a file.
var without-files = $edit:completion:arg-completer[problog]
set edit:completion:arg-completer[problog] = {|name @words|
    var mode = [(all $words[..-1] | take 1 | each {|word| if (has-value [MODES] $word) { put $word } })]
    if (or (== (count $words) 1) (str:has-prefix $words[-1] -)) {
        $without-files $name $@mode $words[-1]
    }
    edit:complete-filename $words[-1]
}
