# Sourced by scripts that use MeraGen as its users do: from a package, in a folder outside the checkout.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
feed=$scratch/feed
export MERAGEN_CACHE=$scratch/codecs

# An empty cache shows what a new user gets, and cannot serve an older build.
pack_into_feed() {
  (cd "$root" && dotnet pack -c Release -o "$feed" -v q)
  version=$(basename "$feed"/MeraGen.[0-9]*.nupkg .nupkg | cut -d . -f 2-)
  export NUGET_PACKAGES=$scratch/cache RestoreAdditionalProjectSources=$feed
}

# add_tools_in FOLDER: lets the tools that are installed there be called by name, and find their runtime.
add_tools_in() {
  export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(command -v dotnet)")")} PATH=$1:$PATH
}

# install_tool FOLDER: installs the meragen command from the feed, and enters that new folder.
install_tool() {
  mkdir "$scratch/$1" && cd "$scratch/$1"
  dotnet tool install MeraGen.Tool --version "$version" --source "$feed" --tool-path .
  add_tools_in "$PWD"
}

# wait_until COMMAND...: the limit of two minutes only keeps a failure from hanging.
wait_until() {
  local try
  for ((try = 0; try < 1200; try++)); do
    if "$@"; then return; fi
    sleep 0.1
  done
  echo "Gave up waiting for: $*" >&2
  return 1
}

# block FILE LANGUAGE NUMBER: prints that block of code, or all of the language's if the number is 0.
block() {
  awk -v fence="\`\`\`$2" -v wanted="$3" '/^```/ && inside { inside = 0; next } $0 == fence { inside = 1; count++; next } inside && (wanted == 0 || count == wanted)' "$root/$1"
}

# new_project FOLDER FRAMEWORK PROPERTIES [ITEMS]: makes a console project that takes the package, and enters its folder.
new_project() {
  mkdir -p "$1" && cd "$1"
  cat >app.csproj <<PROJECT
<Project Sdk="${sdk:-Microsoft.NET.Sdk}">
  <PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>$2</TargetFramework><TreatWarningsAsErrors>true</TreatWarningsAsErrors><NuGetAudit>false</NuGetAudit>
    $3
  </PropertyGroup>
  <ItemGroup>${4-<PackageReference Include=\"MeraGen\" Version=\"$version\" />}</ItemGroup>
</Project>
PROJECT
}
