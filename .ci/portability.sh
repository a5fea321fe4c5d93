# The vectors at every vector width, on Mono through netstandard2.0, and on Arm64 under emulation. All digests must agree.
vectors=$root/tests/MeraGen.Tests/Vectors/frames.jsonl
dotnet run --project "$root/tests/Portability" --no-build -- declare "$vectors" >"$scratch/Vectors.cs"

build_for() {
  new_project "$scratch/portable-$1-$2" "$1" '<LangVersion>7.3</LangVersion><InvariantGlobalization>true</InvariantGlobalization>'
  cp "$root"/tests/Portability/*.cs "$scratch/Vectors.cs" .
  dotnet publish -c Release -o out -v q "${@:3}"
}

# check VECTOR-BITS COMMAND...
check() {
  echo "${*:2}"
  "${@:2}" check "$vectors" | tee output
  grep -Eqx "vector bits: ($1)" output
  grep digest output >>"$scratch/digests"
}

build_for net10.0 host
check '512|256|128' dotnet out/app.dll
check '256|128' env DOTNET_EnableAVX512=0 dotnet out/app.dll
check 128 env DOTNET_EnableAVX2=0 dotnet out/app.dll
check 0 env DOTNET_EnableHWIntrinsic=0 dotnet out/app.dll

build_for net472 mono
check 0 mono out/app.exe

build_for net10.0 arm64 -r linux-arm64 --self-contained
check 128 env DOTNET_EnableWriteXorExecute=0 qemu-aarch64 -L /usr/aarch64-linux-gnu out/app

test "$(sort -u "$scratch/digests" | wc -l)" = 1
