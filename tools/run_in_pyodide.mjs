// Started by run_in_pyodide.py: node run_in_pyodide.mjs PYODIDE LOCK NOTEBOOK ...
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, lockFileURL, ...notebooks] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ indexURL: folder, lockFileURL });

// As in the browser, a package is there only once a cell has imported it.
const quietly = { messageCallback() {} };
const load = (code) => pyodide.loadPackagesFromImports(code, quietly);
await pyodide.loadPackage(["ipython", "matplotlib-inline"], quietly);
pyodide.runPython(readFileSync(new URL("inside_pyodide.py", import.meta.url), "utf8"));

let failed = 0;
for (const path of notebooks) {
  const lesson = pyodide.globals.get("run_lesson");
  const passed = await lesson(basename(path), readFileSync(path, "utf8"), load).catch(
    (error) => console.log(`${basename(path)}: FAILED\n${error.message}`),
  );
  if (!passed) failed += 1;
}
console.log(`${notebooks.length - failed} of ${notebooks.length} lessons passed.`);
process.exit(failed ? 1 : 0);
