// JupyterLite's kernel loads this file in place of pyodide.js. It starts the real Pyodide, with the
// course's wheels added to the lock file, so that `import relibook` needs no install cell.
self.loadPyodide = async (options) => {
  const here = new URL(options.indexURL, self.location.href).href.replace(/\/?$/, "/");
  const get = async (url, cache) => {
    const response = await fetch(url, { cache });
    if (!response.ok) throw new Error(`Could not load ${url}: ${response.status}`);
    return response;
  };
  const course = await (await get(here + "packages.json", "no-cache")).json();
  const indexURL = new URL(course.pyodide, here).href;
  const lock = await (await get(indexURL + "pyodide-lock.json", "no-cache")).json();
  for (const [name, entry] of Object.entries(course.packages)) {
    lock.packages[name] = { ...entry, file_name: here + entry.file_name };
  }
  lock.packages.scipy.imports = []; // on_demand.py loads it

  importScripts(indexURL + "pyodide.js"); // this replaces self.loadPyodide
  const lockFileURL = URL.createObjectURL(new Blob([JSON.stringify(lock)]));
  const env = { PYTHONSTARTUP: "/tmp/startup.py" }; // IPython runs this file
  const pyodide = await self.loadPyodide({ ...options, indexURL, lockFileURL, env });
  const shell = await (await get(here + "shell.py", "no-cache")).text();
  pyodide.FS.writeFile("/lib/python3.12/site-packages/live_shell.py", shell);
  pyodide.FS.writeFile(env.PYTHONSTARTUP, '__import__("live_shell").mend(get_ipython())');

  // An import statement cannot wait for a promise, so this request blocks. A worker may do that.
  const download = (name) => {
    const request = new XMLHttpRequest();
    request.open("GET", indexURL + lock.packages[name].file_name, false);
    request.responseType = "arraybuffer";
    request.send();
    if (request.status !== 200) throw new Error(`status ${request.status}`);
    return new Uint8Array(request.response);
  };
  // Compiled modules ask for a shared library by its bare name.
  const share = (path) => {
    const libraries = pyodide._module.LDSO.loadedLibsByName;
    libraries[path.split("/").pop()] = libraries[path];
  };
  const globals = pyodide.toPy({ __name__: "on_demand" });
  const source = await (await get(here + "on_demand.py", "no-cache")).text();
  pyodide.runPython(source, { globals, filename: "on_demand.py" });
  globals.get("install")(download, (name) => lock.packages[name].sha256, share);
  return pyodide;
};
