# bash completion for kconf. Where kconf offers nothing, bash offers files.
_kconf() {
    local lines words
    COMPREPLY=()
    # xargs takes quotes and backslashes off without running anything. The dot keeps a last word that is still empty.
    lines=$(xargs printf '%s\n' <<<"${COMP_LINE:0:COMP_POINT}." 2>/dev/null) || return 0
    mapfile -t words <<<"${lines%.}"
    words=("${words[@]/#\~\//"$HOME"/}")
    mapfile -t COMPREPLY < <("${words[0]}" complete "${words[@]:1}" 2>/dev/null)
}
complete -o default -F _kconf kconf
