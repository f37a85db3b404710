# Bash completion for starview. The commands and their options are read from the program's --help.
# shellcheck shell=bash

_starview() {
  local program=${1/#\~\//$HOME/} word=$2 option=$3 command=${COMP_WORDS[1]} choices=''

  # Bash makes three words of --option=value.
  [[ $word != = ]] || word=''
  [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}

  if ((COMP_CWORD == 1)); then
    choices="$("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p') --help --version"
  elif [[ $option == --model ]]; then
    choices='star rdf12 reification singleton'
  elif [[ $option == --format && $command == query ]]; then
    choices='table tsv csv json xml spreadsheet nt ttl nq'
  elif [[ $option == --format ]]; then
    choices='nt ttl nq'
  elif [[ $word == -* ]]; then
    choices="$("$program" "$command" --help 2>/dev/null |
      sed -n 's/^  \(-., \)\{0,1\}\(--[^ ]*\).*/\2/p') --help"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _starview starview
