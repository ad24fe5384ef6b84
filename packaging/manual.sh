#!/bin/sh
# Usage: manual.sh URFAUST TEMPLATE
# Prints the manual page: the template, with each command's own --help in place of @COMMANDS@.
set -eu
urfaust=$1
template=$2

# Turns the help on standard input into a subsection.
to_roff() {
    sed -e '/^Commands/,/^$/d' -e '/^Options:$/d' -e '/^$/d' -e 's/\\/\\e/g' -e 's/-/\\-/g' \
        -e "s/^[.']/\\\\\\&&/" |
        awk '
            sub(/^Usage: /, "") { print ".SS " $0; next }
            sub(/^  \\-/, "\\-") {
                count = split($0, columns, /  +/)
                print ".TP\n.B " columns[1]
                if (count > 1) print "\\&" columns[2]
                next
            }
            { sub(/^ +/, "\\\\\\&"); print }'
}

help=$("$urfaust" --help)
sed -e '/^@COMMANDS@$/,$d' -e "s/@VERSION@/$("$urfaust" --version)/" "$template"
for command in '' $(echo "$help" | sed -n '/^Commands/,/^$/s/^  \([a-z]*\) .*/\1/p'); do
    # The options that all commands share come last; the first subsection has them.
    if [ -z "$command" ]; then
        echo "$help"
    else
        "$urfaust" "$command" --help | sed '/^  -I,/,$d'
    fi | to_roff
done
sed '1,/^@COMMANDS@$/d' "$template"
