const assert = require("node:assert/strict");
const fs = require("node:fs");
const Module = require("node:module");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes, main } = require("./package.json");

const { scopeName, path } = contributes.grammars[0];
const loading = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async () => require(path),
}).loadGrammar(scopeName);

// Lists each piece of a text that has a colour, with the first two words of its innermost scope.
async function colours(text) {
  const grammar = await loading;
  const found = [];
  let state = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const { startIndex, endIndex, scopes } of tokens.filter((token) => token.scopes.length > 1)) {
      found.push(`${line.slice(startIndex, endIndex)}:${scopes.at(-1).split(".", 2).join(".")}`);
    }
  }
  return found;
}

const cases = {
  "component Gehäuse { cost = 3.5e2 } # a \"note\"": [
    "component:keyword.other", "Gehäuse:entity.name", "cost:variable.other", "3.5e2:constant.numeric", '# a "note":comment.line',
  ],
  'for i in range(1, n) { product "p{i + 1} #{{" {} }': [
    "for:keyword.control", "in:keyword.control", "range:support.function", "product:keyword.other",
    "p:string.quoted", "+:keyword.operator", "1:constant.numeric", " #:string.quoted", "{{:constant.character",
  ],
  "bom = { product = 1, c2 = budget }": ["bom:variable.other", "product:variable.other", "c2:variable.other", "budget:variable.other"],
  'param x = "never closed {\nbudget = 5': ["x:variable.other", "budget:keyword.other", "5:constant.numeric"],
  'bom from "data\\new.csv"': ["bom from:keyword.other", "\\:invalid.illegal"],
  "target fill_rate = 0.9\nallocation = first_come\nbom = { limit = 1 }": [
    "target fill_rate:keyword.other", "first_come:constant.language", "limit:variable.other",
  ],
  "minimize on_hand\nbudget on_hand = 5\nparam minimize = 1": [
    "on_hand:constant.language", "budget on_hand:keyword.other",
  ],
  "period = week\nsplit cpu = [[“a”]]": ["week:constant.language", "split:keyword.other", "“:invalid.illegal"],
};

for (const [text, wanted] of Object.entries(cases)) {
  test(text, async () => {
    const found = await colours(text);
    assert.deepEqual(wanted.filter((piece) => !found.includes(piece)), [], found.join(" | "));
  });
}

// go test passes an example of every statement that the parser knows.
for (const usage of JSON.parse(process.env.ATO_STATEMENTS ?? "[]")) {
  test(usage, async () => assert.match((await colours(usage))[0], new RegExp(`^${usage.split(" ")[0]}[ a-z]*:keyword`)));
}

test("the extension starts the server, and says so if it cannot", async (t) => {
  const started = [];
  const messages = [];
  // The real modules exist only inside VS Code.
  const standIns = {
    vscode: {
      workspace: {
        getConfiguration: (section) => ({ get: (key) => contributes.configuration.properties[`${section}.${key}`].default }),
        createFileSystemWatcher: () => ({}),
      },
      window: { showErrorMessage: (message) => messages.push(message) },
    },
    "vscode-languageclient/node": {
      LanguageClient: class {
        constructor(_id, _name, server) {
          this.start = () => Promise.reject(started.push(server));
        }
      },
    },
  };
  const load = Module._load;
  t.mock.method(Module, "_load", (name, ...rest) => standIns[name] ?? load(name, ...rest));
  await require(main).activate();
  assert.deepEqual(started, [{ command: "ato", args: ["lsp"] }]);
  assert.match(messages[0], /ato\.path/);
});
