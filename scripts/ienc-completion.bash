# Bash completion for ienc. Source it, or install it as bash-completion/completions/ienc.
# Commands and options come from `ienc --help`, so they are those of the ienc that is run.

# The words that may follow option $2 of command $1; none where a file's name does.
_ienc_values() {
    case $1:$2 in
    *:--profile | validate:--list) echo s57 ienc ru cn ;;
    *:--encoding) echo CP1251 GBK UTF-8 UTF-16BE UTF-16LE ;;
    *:--updates) echo APPLY IGNORE ;;
    *:--skip | *:--only) echo critical error warning ;;
    *:--language) echo national en ru zh ;;
    *:-f | *:--format) echo GPKG Shapefile InlandENC GeoJSON FlatGeobuf OpenFileGDB SQLite CSV GML KML DXF ;;
    *:--t-srs) echo auto:cgcs2000-3 auto:cgcs2000-6 auto:gsk2011-6 auto:pulkovo1942-6 auto:utm EPSG:4326 ;;
    *:--epoch) date +%F ;;
    *:--oo) echo LABELS=YES FILE_PATHS=YES LAYOUT=S57 ;;
    esac
}

_ienc() {
    # COMP_WORDS is cut at the colon of auto:utm and at equals signs, so cut the line afresh.
    local line=${COMP_LINE:0:COMP_POINT} words choices=''
    read -ra words <<<"$line"
    [[ $line == *[[:space:]] ]] && words+=('')
    local count=${#words[@]} program=$1
    local command=${words[1]} previous=${words[count - 2]} word=${words[count - 1]}
    if [[ $word == --*=* ]]; then
        previous=${word%%=*} word=${word#*=}
    fi

    if ((count == 2)); then
        choices="--help --version $("$program" --help 2>/dev/null | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p')"
    elif [[ $word == -* ]]; then
        choices="--help $("$program" "$command" --help 2>/dev/null |
            sed -n 's/^  \(-[a-z]\)\{0,1\}[, ]*\(--[a-z-]*\).*/\1 \2/p')"
    elif [[ $command == catalogue ]] && ((count == 3)); then
        choices=$(_ienc_values catalogue --profile)
    else
        choices=$(_ienc_values "$command" "$previous")
    fi

    # Bash replaces only what follows the last of its word breaks.
    local kept=${word%"$2"} choice
    COMPREPLY=()
    for choice in $choices; do
        [[ $choice == "$word"* ]] && COMPREPLY+=("${choice#"$kept"}")
    done
    return 0
}

complete -o default -F _ienc ienc
