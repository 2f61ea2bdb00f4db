using System.Globalization;
using System.Text;
using ChamberLab.Worker.Commands;

// Output is for scripts too: the same in every locale.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(false);
return await CommandLine.RunAsync(args, new Terminal(Console.Out, Console.Error, TimeProvider.System));
