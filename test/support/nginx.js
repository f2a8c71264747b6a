const { spawn } = require("node:child_process");
const { writeFileSync } = require("node:fs");
const { connect } = require("node:net");
const { join } = require("node:path");
const { afterTest } = require("./clean-up");
const { findTool, freePort, stopProcess, tempFolder, until } = require("./tools");

const isListening = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, "127.0.0.1", () => resolve(socket.destroy())).on("error", () => resolve(false));
  });

/** A real nginx. `serverOf` gives its server block for an address to listen on and a folder of its own. */
async function nginx(serverOf) {
  const [folder, port] = [tempFolder(), await freePort()];
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((name) => `${name}_temp_path ${folder};`);
  const http = `access_log off; ${temporary.join(" ")} ${serverOf(`127.0.0.1:${port}`, folder)}`;
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid ${folder}/pid; events {} http { ${http} }`,
  );
  const child = spawn(findTool("nginx"), ["-p", folder, "-c", "nginx.conf", "-e", "error.log"], { stdio: "ignore" });
  afterTest(() => stopProcess(child));
  await until(() => isListening(port), "nginx");
  return { port, folder };
}

module.exports = { nginx };
