# Bash completion for urfaust. The commands, the options and the kinds of their values are read
# from its --help, so that they cannot fall out of step.

_urfaust_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "${COMP_WORDS[COMP_CWORD]}")
}

_urfaust() {
    local program=${COMP_WORDS[0]/#\~/$HOME} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local help commands options value
    COMPREPLY=()
    help=$("$program" --help 2>/dev/null) || return
    commands=$(sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p' <<<"$help")
    if ((COMP_CWORD > 1)) && grep -qxF -e "${COMP_WORDS[1]}" <<<"$commands"; then
        help=$("$program" "${COMP_WORDS[1]}" --help)
    fi

    # One option a line: its spellings, then the name of its value if it takes one.
    options=$(sed -n '/^  -/{s/^  //; s/  .*//; s/, / /g; p}' <<<"$help")
    value=$(awk -v word="$previous" \
        '$NF !~ /^-/ { for (i = 1; i < NF; i++) if ($i == word) print $NF }' <<<"$options")

    case $value in
    DIR) _urfaust_offer -d ;;
    *FILE*) _urfaust_offer -f -W "$(tr '|' '\n' <<<"$value" | grep -x '[a-z]*')" ;;
    ?*) _urfaust_offer -W "$(tr '|' '\n' <<<"$value" | grep -x '[a-z]*')" ;;
    *)
        if [[ ${COMP_WORDS[COMP_CWORD]} == -* ]]; then
            _urfaust_offer -W "$(tr ' ' '\n' <<<"$options" | grep '^-')"
            return
        fi
        if ((COMP_CWORD == 1)); then
            _urfaust_offer -W "$commands"
        fi
        _urfaust_offer -d
        _urfaust_offer -f -X '!*.dsp'
        ;;
    esac
}

complete -o filenames -F _urfaust urfaust
