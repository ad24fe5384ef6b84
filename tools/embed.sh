#!/bin/sh
# Usage: embed.sh NAME FILE...
# Prints C that defines `const struct embedded_file NAME[]`: the files under their base names.
set -eu
table=$1
shift
echo '#include "compiler/base/embedded.h"'
index=0
for file in "$@"; do
    echo "static const unsigned char file${index}[] = {"
    od -An -v -tu1 "$file" | sed 's/[0-9][0-9]*/&,/g'
    echo '0};'
    index=$((index + 1))
done
echo "const struct embedded_file ${table}[] = {"
index=0
for file in "$@"; do
    echo "{\"${file##*/}\", (const char *)file$index, sizeof file$index - 1},"
    index=$((index + 1))
done
echo '{0, 0, 0}};'
