// Answers cases with node's RegExp. engines.rs describes the lines read and written.
// @ts-check
const fs = require("node:fs");
const vm = require("node:vm");

/** @typedef {{pattern: string, flags: string, texts: string[]}} Case */

/**
 * With the flag u the standard starts no match within a character, but V8 tries there too.
 * @param {RegExp} regex has the flag g or y
 * @param {string} text
 * @returns {boolean}
 */
function finds(regex, text) {
  regex.lastIndex = 0;
  for (let match; (match = regex.exec(text)); regex.lastIndex = match.index + 1) {
    if (!/[uv]/.test(regex.flags) || !((text.codePointAt(match.index - 1) ?? 0) > 0xffff)) return true;
  }
  return false;
}

const context = vm.createContext({ work: () => {} });
const script = new vm.Script("work()");

/**
 * @param {Case} row
 * @returns {object}
 */
function answer({ pattern, flags, texts }) {
  let search;
  try {
    search = new RegExp(pattern, flags + "g");
  } catch (error) {
    return { error: String(error) };
  }
  // V8 folds some classes by the wrong flags: see docs/dialects.md.
  const hasClass = /\[|\\[pPwW]/.test(pattern);
  if (hasClass && /\(\?[-ms]*i/.test(pattern) || flags.includes("i") && pattern.includes("\\q")) return {};
  const whole = new RegExp(`(?:${pattern})(?![^])`, flags.replace("y", "") + "y");
  /** @type {{whole: boolean[], search: boolean[]}} */
  const verdicts = { whole: [], search: [] };
  context.work = () => {
    for (const text of texts) {
      verdicts.whole.push(finds(whole, text));
      verdicts.search.push(finds(search, text));
    }
  };
  try {
    script.runInContext(context, { timeout: 100 + texts.length });
  } catch (error) {
    if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
  return verdicts;
}

for (const line of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  console.log(JSON.stringify(answer(JSON.parse(line))));
}
