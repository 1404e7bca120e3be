// Reads lines of JSON, each the path of a grammar and some inputs, and answers with ANTLR's tokens.
import { createInterface } from "node:readline";
import { CharStream, Token } from "antlr4ng";
// The package's own entry point does not load.
import { Tool } from "./node_modules/antlr-ng/dist/src/Tool.js";

/** @typedef {import("antlr-ng").Grammar} Grammar */

/**
 * @param {string} path
 * @returns {Grammar | string} the grammar, or ANTLR's complaints
 */
function load(path) {
  const tool = new Tool([path, "--lib", path.replace(/\/[^/]*$/, "")]);
  /** @type {string[]} */
  const errors = [];
  tool.errorManager.addListener({ info() {}, warning() {}, error: (message) => errors.push(String(message)) });
  const grammar = tool.loadGrammar(path);
  if (errors.length === 0) tool.process(grammar, false);
  return errors.length > 0 ? errors.join("\n") : grammar;
}

/**
 * @param {Grammar} grammar
 * @param {string} input
 * @returns {[string | null, number, number][] | null} null if ANTLR fails or would never end
 */
function scan(grammar, input) {
  const offsets = [0];
  for (const character of input) offsets.push(offsets[offsets.length - 1] + Buffer.byteLength(character));
  const lexer = grammar.createLexerInterpreter(CharStream.fromString(input));
  /** @type {[string | null, number, number][]} */
  const tokens = [];
  const [recover, match] = [lexer.recover.bind(lexer), lexer.interpreter.match.bind(lexer.interpreter)];
  let matchesLeft = 2 * offsets.length + 9;
  lexer.interpreter.match = (stream, mode) => {
    if (matchesLeft-- === 0) throw new Error("no progress");
    return match(stream, mode);
  };
  lexer.removeErrorListeners();
  lexer.recover = (error) => {
    recover(error);
    tokens.push([null, offsets[lexer.tokenStartCharIndex], offsets[lexer.inputStream.index]]);
  };
  try {
    for (let token = lexer.nextToken(); ; token = lexer.nextToken()) {
      const [start, end] = [offsets[token.start], offsets[token.stop + 1]];
      if (token.type === Token.EOF) return start < end ? [...tokens, [null, start, end]] : tokens;
      const name = lexer.vocabulary.getSymbolicName(token.type);
      tokens.push([name && !name.startsWith("T__") ? name : lexer.vocabulary.getLiteralName(token.type), start, end]);
    }
  } catch {
    return null;
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const { path, inputs } = JSON.parse(line);
  const grammar = load(path);
  console.log(JSON.stringify(typeof grammar === "string" ? { error: grammar } : { scans: inputs.map((input) => scan(grammar, input)) }));
}
