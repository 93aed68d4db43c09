const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = async () => {
  const command = vscode.workspace.getConfiguration("ato").get("path");
  client = new LanguageClient("ato", "ato", { command, args: ["lsp"] }, {
    documentSelector: [{ scheme: "file", language: "ato" }, { scheme: "untitled", language: "ato" }],
    // A model is checked again when one of its tables or imports is saved elsewhere.
    synchronize: { fileEvents: vscode.workspace.createFileSystemWatcher("**/*.{ato,csv,tsv,xlsx}") },
  });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install ato, or give its place in the setting ato.path.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
