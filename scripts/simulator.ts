// Serves a simulated unit on loopback TCP: npm run simulator -- LVP615 7000 1,2,3
import { MODELS } from "../lib/devices/models";
import { messageOf } from "../lib/errors";
import { serve } from "../lib/simulator/server";
import { Simulator } from "../lib/simulator/simulator";
import { whole } from "../lib/values/param";
import { parseChoice, parseNumber } from "../lib/values/parse";

async function main([model, port = "0", addresses = "1"]: string[]): Promise<void> {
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
  console.error(`${messageOf(error)}\nUsage: npm run simulator -- <model> [port] [addresses]`);
  process.exitCode = 1;
});
