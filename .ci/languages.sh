# The manual's Visual Basic and F#, each on a code that a C# library declares.
new_project "$scratch/codes" net10.0 '<OutputType>Library</OutputType><AssemblyName>Codes</AssemblyName>'
mv app.csproj Codes.csproj
echo '[MeraGen.MeraCode(N = 256)] public static partial class Link;' >Link.cs
library='<ProjectReference Include="../codes/Codes.csproj" />'

new_project "$scratch/basic" net10.0 '' "$library"
mv app.csproj app.vbproj
block docs/api.md vb 1 >Program.vb
dotnet run | grep -x 42

new_project "$scratch/functional" net10.0 '' "$library"'<Compile Include="Program.fs" />'
mv app.csproj app.fsproj
block docs/api.md fsharp 1 >Program.fs
dotnet run | grep -x 42
