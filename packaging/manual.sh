#!/bin/sh
# Fills in the manual page on standard input: manual.sh PROGRAM DATA-FOLDER DOC-FOLDER
set -eu
program=$1

# Turns the --help of one command into a subsection.
describe() {
  "$program" "$1" --help | sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" | awk '
    /^Usage: / { sub(/^Usage: /, ""); print ".SS " $0; next }
    /^Example:/ { print ".PP\nExample:"; in_example = 1; next }
    in_example { print ".IP\n.EX\n\\&" substr($0, 3) "\n.EE"; next }
    /^  \\-/ {
      line = substr($0, 3)
      match(line, /^(\\-., )?[^ ]+( [A-Z][A-Z:=]+| N)?/)
      help = substr(line, RLENGTH + 1)
      sub(/^ +/, "", help)
      print ".TP\n.B " substr(line, 1, RLENGTH) "\n\\&" help
      next
    }
    /./ { print "\\&" $0 }'
}

sed -e "s|@VERSION@|$("$program" --version)|" -e "s|@DATA@|$2|" -e "s|@DOC@|$3|" |
  while IFS= read -r line; do
    if [ "$line" != @COMMANDS@ ]; then
      printf '%s\n' "$line"
      continue
    fi
    for command in $("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p'); do
      describe "$command"
    done
  done
