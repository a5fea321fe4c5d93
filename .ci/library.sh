# What the package holds, the samples, and Native AOT.
new_project "$scratch/from-package" net10.0 '<ImplicitUsings>enable</ImplicitUsings><Nullable>enable</Nullable><CheckForOverflowUnderflow>true</CheckForOverflowUnderflow>' \
  "<PackageReference Include=\"MeraGen\" Version=\"$version\" /><AdditionalFiles Include=\"frozen.txt\" />"
block README.md csharp 1 >Program.cs
printf '\xff\xfe0\0,\0001\0\r\0\n\0' >frozen.txt
echo '[MeraCode(N = 8, K = 6, FrozenFile = "frozen.txt")] partial class FromFile;' >>Program.cs
dotnet run | tee output
grep -qx 'Hello, MeraGen' output
for file in lib/net10.0/MeraGen.{xml,pdb} lib/{net8.0,netstandard2.0}/MeraGen.dll analyzers/dotnet/cs/MeraGen.CodeFixes.dll README.md docs/api.md docs/results/lists.svg; do
  test -s "$NUGET_PACKAGES/meragen/$version/$file"
done

# A link to a file of the repository would lead nowhere.
if grep -P '\]\((?!https://)' "$NUGET_PACKAGES/meragen/$version/README.md"; then exit 1; fi

git clone -q "$root" "$scratch/meragen"
cd "$scratch/meragen"
dotnet run -c Release --project samples/NoisyLink
head -c 100001 /dev/urandom >"$scratch/sent"
dotnet run -c Release --no-build --project samples/NoisyLink -- "$scratch/sent" --ebn0 5 --output "$scratch/received"
cmp "$scratch/sent" "$scratch/received"
dotnet run -c Release --project samples/TurboEqualizer | diff <(block docs/api.md console 1) -

# Warnings are errors there, trim and AOT warnings too. The sample fails if it allocates.
dotnet publish samples/Embedded -c Release -p:MeraGenVersion="$version" -o "$scratch/embedded" -v q
"$scratch/embedded/Embedded"

native_bytes() {
  dotnet publish -c Release -o native -v q "$@" >&2
  stat -c %s native/app
}
new_project "$scratch/footprint" net10.0 '<PublishAot>true</PublishAot><AllowUnsafeBlocks>true</AllowUnsafeBlocks><InvariantGlobalization>true</InvariantGlobalization>'
cp "$root/benchmarks/Footprint/Program.cs" .
without=$(native_bytes)
echo '[MeraGen.MeraCode(N = 1024)] partial class Link;' >Code.cs
with=$(native_bytes -p:DefineConstants=HAS_CODE)
echo "Encoding and decoding one frame at N = 1024 add $((with - without)) bytes to a native binary."
test $((with - without)) -le 150000

# The map lists every method in the binary. A list is there, and the confidence is not, since nothing asks for one.
echo '[MeraGen.MeraCode(N = 64, ListSize = 8)] partial class Link;' >Code.cs
native_bytes -p:DefineConstants=HAS_CODE -p:IlcGenerateMapFile=true
map=$(find obj -name app.map.xml)
grep -q 'MethodCode.*MeraGen_Decoding_Scl_' "$map"
if grep 'MethodCode Name="MeraGen_MeraGen_Decoding_Confidence_' "$map"; then exit 1; fi

# Nor are the codec for any code and the datagrams. Where an app does use them, they work without a JIT.
if grep -E 'Name="MeraGen_MeraGen_(Decoding_AnyCode|Datagrams)_' "$map"; then exit 1; fi
new_project "$scratch/any-code" net10.0 '<PublishAot>true</PublishAot><ImplicitUsings>enable</ImplicitUsings><InvariantGlobalization>true</InvariantGlobalization>'
for page in datagrams:1 api:$(grep -c '^```csharp' "$root/docs/api.md"); do
  block "docs/${page%:*}.md" csharp "${page#*:}" >Program.cs
  echo "The example of ${page%:*}.md makes a native binary of $(native_bytes) bytes."
  native/app | diff - <(dotnet run -c Release)
done
