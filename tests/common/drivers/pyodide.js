// Runs a Python script in Pyodide: node pyodide.js PYODIDE_FOLDER SCRIPT [ARGUMENT]...
// @ts-check
const fs = require("node:fs");

const [folder, script, ...words] = process.argv.slice(2);

/** @returns {Promise<void>} */
async function main() {
  const input = fs.readFileSync(0);
  const python = await require(folder).loadPyodide();
  python.FS.writeFile("/input", input);
  python.runPython(`import sys
sys.argv, sys.stdin, sys.stdout = ${JSON.stringify([script, ...words])}, open("/input"), open("/output", "w")`);
  python.runPython(fs.readFileSync(script, "utf8"));
  python.runPython("sys.stdout.close()");
  process.stdout.write(python.FS.readFile("/output"));
}

main();
