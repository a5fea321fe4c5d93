# Follows the tutorial in an empty folder, and runs every C# example of the manual. Each must print what the manual shows.
unset RestoreAdditionalProjectSources
export DOTNET_CLI_HOME=$scratch/reader DOTNET_NOLOGO=1
add_tools_in "$DOTNET_CLI_HOME/.dotnet/tools"
mkdir "$scratch/manual" && cd "$scratch/manual"
git clone -q "$root" meragen
printed=$scratch/printed

# take LANGUAGE TEXT: does with one block what a reader would.
take() {
  case $1 in
    sh) eval "$2" >"$printed" 2>&1 ;;
    csharp)
      printf '%s' "$2" >Program.cs
      dotnet run -c Release -p:TreatWarningsAsErrors=true >"$printed" 2>&1
      ;;
    text) diff <(printf '%s' "$2") "$printed" ;;
  esac
}

# follow PAGE LANGUAGES: takes the page's blocks of those languages in order.
follow() {
  local line language='' text=''
  echo "$1"
  while IFS= read -r -u 3 line; do
    if [[ $line != '```'* ]]; then
      text+=$line$'\n'
      continue
    fi
    if [[ $language =~ ^($2)$ ]]; then take "$language" "$text"; fi
    language=${line#'```'} text=''
  done 3<"$1"
}

trap '[ $? = 0 ] || cat "$printed"' EXIT
follow "$root/docs/tutorial.md" 'sh|csharp|text'
for page in "$root"/{README,src/PackageReadme}.md "$root"/docs/*.md; do
  [[ $page == */tutorial.md ]] || follow "$page" 'csharp|text'
done

# Every public type is in the manual, except those that only generated code uses.
for type in $(sed -nE 's/^MeraGen\.([A-Za-z]+)$/\1/p' "$root"/src/Runtime/PublicAPI.*.txt); do
  grep -qE "\`$type\b" "$root"/docs/*.md || { echo "The manual does not mention $type." >"$printed" && exit 1; }
done
