# What version a copy packs as, in a calendar that is not the Gregorian, and whether a user's program has the symbols.
export LANG=ar_SA.UTF-8 LC_ALL=ar_SA.UTF-8 DOTNET_CLI_UI_LANGUAGE=en
version_of() { dotnet msbuild "$1/src/Runtime" -t:CountCommits -getProperty:PackageVersion; }
sorts_before() { test "$1" != "$2" && printf '%s\n' "$1" "$2" | sort --check --version-sort; }

git clone -q "$root" "$scratch/versions"
clean=$(version_of "$scratch/versions")
touch "$scratch/versions/src/Runtime/New.cs"
dirty=$(version_of "$scratch/versions")
sorts_before "$clean" "$dirty"
sorts_before "$dirty" "${clean%.*}.$((${clean##*.} + 1))"

# A copy without history, inside another repository.
mkdir "$scratch/versions/copy" && git -C "$root" archive HEAD | tar -x -C "$scratch/versions/copy"
[[ $(version_of "$scratch/versions/copy") =~ ^${clean%.*}\.0\.[0-9]+$ ]]
dotnet build "$scratch/versions/copy/samples/NoisyLink" -v q

new_project "$scratch/symbols" net10.0 '<ImplicitUsings>enable</ImplicitUsings>'
cat >Program.cs <<'CSHARP'
Console.WriteLine(System.Diagnostics.FileVersionInfo.GetVersionInfo(typeof(MeraGen.Llr).Assembly.Location).FileVersion);
try { MeraGen.Llr.NoiseSigma(1, 0); } catch (ArgumentException error) { Console.WriteLine(error.StackTrace); }
CSHARP
dotnet run | tee output
grep -qx "$(cut -d . -f 1-3 <<<"$version").0" output
grep -q 'Llr.cs:line' output
dotnet publish -o published -v q
test -s published/MeraGen.pdb
