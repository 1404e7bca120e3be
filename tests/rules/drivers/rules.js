// Tells what each of some patterns finds in each of some texts. engines.rs describes the lines.
// @ts-check
const fs = require("node:fs");

/**
 * @param {{pattern: string, flags: string, way: string, texts: [string, number][]}} row
 * @returns {(([number, number] | null)[] | null)[] | null}
 */
function answer({ pattern, flags, way, texts }) {
  let regex;
  try {
    regex = new RegExp(way === "whole" ? `(?:${pattern})(?![^])` : pattern, flags + (way === "search" ? "d" : "dy"));
  } catch {
    return null;
  }
  return texts.map(([text, at]) => {
    regex.lastIndex = [...text].slice(0, at).join("").length;
    const spans = regex.exec(text)?.indices;
    return spans ? Array.from(spans, (span) => span ?? null) : null;
  });
}

for (const line of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  console.log(JSON.stringify(answer(JSON.parse(line))));
}
