# Bash completion for lcdsim. It asks the program itself, so it knows every option, display and rule.

_lcdsim() {
  local program=$1 word=$2 previous=$3 command=${COMP_WORDS[1]} choices
  # Bash makes three words of --board=u.
  [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
  if ((COMP_CWORD == 1)); then
    choices="$("$program" --help | sed -nE 's/^  ([a-z]+)  .*/\1/p') --help --version"
  elif [[ $word == -* ]]; then
    choices=$("$program" "$command" --help 2>/dev/null | grep -oE -- '--[a-z][a-z0-9-]*')
  else
    case $previous in
      --display | -d | list) choices=$("$program" list | grep -oE '\b[a-z0-9]+-[0-9]+x[0-9]+') ;;
      --allow | explain) choices=$("$program" explain | cut -d' ' -f1) ;;
      --bus) choices=$("$program" list | sed -nE 's/^    ([a-z0-9-]+) .*/\1/p') ;;
      *) choices=$("$program" "$command" --help 2>/dev/null |
        sed -nE "s/.*${previous//[^a-z0-9-]/} ([a-z0-9|-]+)[|A-Z]*( .*)?$/\1/p" | grep -F '|' | tr '|' ' ') ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word" | sort -u)
}

complete -o default -F _lcdsim lcdsim
