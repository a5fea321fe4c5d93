using System.Runtime.InteropServices;
using MeraGen.Tool.Commands;

// A hang-up is a stop, like Ctrl-C. Windows ends the process when the handler returns, so that waits for the command.
CancellationTokenSource hangUp = new();
TaskCompletionSource finished = new();
using PosixSignalRegistration registration = PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
{
    _ = hangUp.CancelAsync();
    signal.Cancel = finished.Task.Wait(Cli.LongestStop);
});

int code = await Cli.RunAsync(args, Terminal.OfProcess(), hangUp.Token);
finished.SetResult();
return code;
