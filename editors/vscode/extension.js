// Starts `oxce-audit server`, which does all the work.
const { commands, window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const FILES = "**/*.{rul,RUL,yml,nam}";

let client;
let lastRestart = Promise.resolve();

function serverCommand() {
  const settings = workspace.getConfiguration("oxceAudit");
  const args = ["server"];
  if (settings.get("game")) args.push("--game", settings.get("game"));
  for (const folder of settings.get("modsDirs")) args.push("--mods-dir", folder);
  if (!settings.get("damage")) args.push("--no-damage");
  return { command: settings.get("path"), args };
}

async function start() {
  const server = serverCommand();
  client = new LanguageClient("oxceAudit", "OXCE Auditor", server, {
    documentSelector: [{ scheme: "file", pattern: FILES }],
  });
  try {
    await client.start();
  } catch {
    window.showErrorMessage(
      `"${server.command} server" did not start. Install it with pip install "oxce-auditor[server]", ` +
        "or name the program in the setting oxceAudit.path.",
    );
  }
}

async function stop() {
  if (client?.isRunning()) await client.stop();
}

function restart() {
  lastRestart = lastRestart.then(stop).then(start, start);
  return lastRestart;
}

// Not for every project that has a YAML file.
function startForRuleset(document) {
  if (!client && /\.rul$|[\\/]metadata\.yml$/i.test(document.fileName)) lastRestart = start();
}

async function activate(context) {
  context.subscriptions.push(
    commands.registerCommand("oxceAudit.restart", restart),
    workspace.onDidOpenTextDocument(startForRuleset),
    workspace.onDidChangeConfiguration((change) => client && change.affectsConfiguration("oxceAudit") && restart()),
  );
  workspace.textDocuments.forEach(startForRuleset);
  const [ruleset] = await workspace.findFiles("**/*.rul", null, 1);
  if (ruleset) startForRuleset({ fileName: ruleset.fsPath });
}

module.exports = { activate, deactivate: stop };
