// Runs the grammars in the engine that VS Code uses.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const top = join(import.meta.dirname, "..");
await oniguruma.loadWASM(await readFile(join(top, "node_modules/vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async (scope) => {
    const path = join(top, "syntaxes", `${scope.replace("source.", "")}.json`);
    return textmate.parseRawGrammar(await readFile(path, "utf8"), path);
  },
});

/**
 * Each case is a line, with the first part of the scope of each of its tokens.
 * @param {string} scope
 * @param {[string, string][]} cases
 */
async function check(scope, cases) {
  const grammar = await registry.loadGrammar(scope);
  assert.ok(grammar);
  let state = textmate.INITIAL;
  for (const [line, expected] of cases) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    const written = tokens.filter((token) => line.slice(token.startIndex, token.endIndex).trim() !== "");
    const kinds = written.map((token) => token.scopes.at(-1)?.split(".")[0]);
    assert.equal(kinds.filter((kind, i) => kind !== kinds[i - 1]).join(" "), expected, line);
  }
}

await test("statements, strings and macros", () =>
  check("source.kconfig", [
    ["config 64BIT # why", "keyword entity comment"],
    ['\tbool "a # b" if 8139CP', "storage string keyword variable"],
    ["\tdefault 0x10 if A != m", "keyword constant keyword variable keyword constant"],
    ['\tdef_bool $(success,echo "(#)") && B', "storage support keyword variable"],
    ["quote := \" # $(x)", "variable keyword string support"],
    ['\tprompt "never closed', "keyword string"],
    ["endif", "keyword"],
  ]));

await test("a help text ends at the first line that is indented less", () =>
  check("source.kconfig", [
    ["\thelp", "keyword"],
    ["", ""],
    ["\t  if you don't know", "comment"],
    ["", ""],
    ["\t    select it", "comment"],
    ["\tdefault y", "keyword constant"],
    ["\t---help---", "keyword"],
    ["\tconfig in the text", "comment"],
    ["config B", "keyword entity"],
    ["\thelp", "keyword"],
    ["endmenu", "keyword"],
  ]));

await test("configurations", () =>
  check("source.kconfig-config", [
    ["# CONFIG_A is not set", "keyword variable constant"],
    ["# Networking", "comment"],
    ["CONFIG_B=m", "variable keyword constant"],
    ['BR2_C="y # 1"', "variable keyword string"],
  ]));
