# bash completion for kconf. Where kconf offers nothing, bash offers files.
_kconf() {
    local words line=${COMP_LINE:0:COMP_POINT}
    read -ra words <<<"$line"
    [[ $line == *' ' ]] && words+=('')
    words=("${words[@]/#\~\//$HOME/}")
    mapfile -t COMPREPLY < <("${words[0]}" complete "${words[@]:1}" 2>/dev/null)
}
complete -o default -F _kconf kconf
