# Each way to install, in the README's own words, from a clone inside the user's folder and with an empty package cache.
unset RestoreAdditionalProjectSources
export NUGET_PACKAGES=$scratch/new-user DOTNET_CLI_HOME=$scratch/home
settings='<ImplicitUsings>enable</ImplicitUsings><LangVersion>12</LangVersion><RollForward>Major</RollForward>'
clone=$scratch/user/path/to/meragen
git clone -q "$root" "$clone"

says_hello() {
  block README.md csharp 1 >Program.cs
  dotnet run | tee output
  grep -qx 'Hello, MeraGen' output
}

# From the clone: one project in whose folder it lies, and one that reaches MeraGen through that.
new_project "$scratch/user" net10.0 "$settings<DefaultItemExcludes>\$(DefaultItemExcludes);above/**</DefaultItemExcludes>" ''
block README.md xml 1 >Directory.Build.props
says_hello
dotnet msbuild -t:ResolveReferences -getItem:Analyzer | grep -q MeraGen.CodeFixes.dll
new_project "$scratch/user/above" net10.0 "$settings<AssemblyName>above</AssemblyName><PackageId>above</PackageId>" '<ProjectReference Include="../app.csproj" />'
says_hello

# From packages.
steps() { block README.md sh 2 | sed "s|\.\./meragen|$clone|"; }
new_project "$scratch/mine" net8.0 "$settings" ''
bash -e <(steps)
says_hello
installed() { dotnet tool list --global | awk '$1 == "meragen.tool" { print $2 }'; }
before=$(installed)

# An update takes the next commit's library and tool.
git -C "$clone" -c user.name=CI -c user.email=ci@example.org commit -q --allow-empty -m 'Count one more commit'
bash -e <(steps | sed 2,3d)
test "$(installed)" = "${before%.*}.$((${before##*.} + 1))"
grep -q "Version=\"$(installed)\"" app.csproj

# A colleague restores with nothing but the project's folder, here for the target that needs System.Memory.
mkdir "$scratch/colleague" && cp -r app.csproj nuget.config feed "$scratch/colleague" && cd "$scratch/colleague"
sed -i 's/net8.0/netstandard2.0/; s/>Exe</>Library</' app.csproj
echo '[MeraGen.MeraCode(N = 64)] partial class Link { }' >Link.cs
NUGET_PACKAGES=$scratch/colleague-cache dotnet build -v q
