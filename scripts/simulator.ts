// Serves a simulated unit on loopback TCP: npm run simulator -- LVP615 7000 1,2,3
import { MODELS } from "../lib/devices/models";
import { messageOf } from "../lib/errors";
import { serve } from "../lib/simulator/server";
import { Simulator } from "../lib/simulator/simulator";
import { whole } from "../lib/values/param";
import { parseChoice, parseNumber } from "../lib/values/parse";

const USAGE = `Usage: npm run simulator -- <model> [port] [addresses]
Serves a simulated unit on 127.0.0.1, over TCP.
  model      ${MODELS.map((each) => each.name).join(", ")}
  port       any free one unless given
  addresses  the units of an LVP615 chain, such as 1,2,3`;

async function main(parameters: string[]): Promise<void> {
  if (parameters.some((each) => each === "--help" || each === "-h")) return console.log(USAGE);
  const [model, port = "0", addresses = "1"] = parameters;
  const name = parseChoice(
    "model",
    MODELS.map((each) => each.name),
    model,
  );
  const chain = addresses.split(",").map((address) => parseNumber("address", whole(1, 255), address));
  const server = await serve(new Simulator(name, chain), parseNumber("port", whole(0, 65535), port));
  console.log(`A simulated ${name} is listening on 127.0.0.1:${server.port}`);
}

main(process.argv.slice(2)).catch((error: unknown) => {
  console.error(`${messageOf(error)}\n${USAGE}`);
  process.exitCode = 1;
});
