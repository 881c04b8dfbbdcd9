import { type CAC, cac } from "cac";
import { WoodblockError } from "../errors.ts";
import { setRuntimeHost } from "../hosts/current.ts";
import { runtimeFileSystem } from "../hosts/runtime.ts";
import { reasonOf } from "../io/access.ts";
import { quote } from "../text/quote.ts";
import { didYouMean } from "../text/suggest.ts";
import { VERSION } from "../version.ts";
import { Arguments, UsageError } from "./arguments.ts";
import { COMMANDS } from "./commands.ts";
import { Interrupted } from "./interrupt.ts";
import { print, say } from "./terminal.ts";

function defineCli(): CAC {
  const cli = cac("woodblock");
  for (const { usage, summary, options, examples } of COMMANDS) {
    const command = cli.command(usage, summary);
    for (const [flags, help] of options) command.option(flags, help);
    for (const example of examples) command.example(`  $ woodblock ${example}`);
    cli.example(`  $ woodblock ${examples.find((example) => example.includes(" "))}`);
  }
  cli.option("-h, --help", "Show help, also for each command").option("-v, --version", "Show the version");
  cli.globalCommand.helpCallback = (sections) => [
    { body: cli.matchedCommand?.description ?? "Test images for file carvers, their ground truth, and scores" },
    ...sections.slice(1).filter(({ title }) => !title?.startsWith("For more info")),
    { title: "Exit codes", body: "  0 done, 1 failed, 2 wrong usage" },
  ];
  return cli;
}

async function dispatch(words: string[]): Promise<number | undefined> {
  const cli = defineCli();
  const [name, ...rest] = words[0] === "help" ? [...words.slice(1), "--help"] : words;
  if (name === "--version" || name === "-v") {
    await print([`woodblock-ts ${VERSION}`]);
    return 0;
  }
  const isHelp = (word: string): boolean => word === "--help" || word === "-h";
  const names = cli.commands.map((command) => command.name);
  const index = names.indexOf(name);
  if (index < 0 && !isHelp(name)) {
    const problem = name === undefined ? "No command" : `Unknown command ${quote(name)}`;
    const mend = didYouMean(name ?? "", names) || `. Commands come first: ${names.join(", ")}`;
    throw new UsageError(`${problem}${mend}\nSee: woodblock --help`);
  }
  const command = cli.commands[index];
  if (!command || rest.slice(0, rest.includes("--") ? rest.indexOf("--") : undefined).some(isHelp)) {
    cli.matchedCommand = command;
    cli.outputHelp();
    return 0;
  }
  try {
    const args = new Arguments(cli, command, rest);
    return await (await COMMANDS[index].load()).run(args);
  } catch (error) {
    if (error instanceof UsageError) {
      error.message += `\nUsage: woodblock ${command.rawName} [options]. See: woodblock ${name} --help`;
    }
    throw error;
  }
}

/** Runs the command line, and sets the exit code. */
export async function main(): Promise<void> {
  setRuntimeHost(runtimeFileSystem);
  try {
    process.exitCode = (await dispatch(process.argv.slice(2))) ?? 0;
  } catch (error) {
    if (error instanceof Interrupted) error.exit();
    // A config's mistakes start with `file:line`, which editors follow only at the start of a line.
    const prefix = (error as Error)?.name === "ImageConfigError" ? "" : "woodblock: ";
    say(prefix + (error instanceof WoodblockError ? error.message : reasonOf(error)));
    process.exitCode = error instanceof UsageError ? 2 : 1;
  }
}
