return Plait.Cli.Commands.Run(args, Console.Out, Console.Error);
