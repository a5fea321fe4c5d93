using MeraGen.Tool.Commands;

return await Cli.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);
