import type { Decoder } from "../protocol/frame";
import { Connection } from "./connection";
import { Line } from "./line";
import { Queue } from "./queue";
import type { Request } from "./request";
import { Traffic } from "./traffic";
import type { LinkFault, Transport } from "./transport";

export interface LinkEvents {
  readonly broadcastAddress: number | undefined;
  up(): void;
  /** Without a fault, the link was closed on purpose. */
  down(fault: LinkFault | undefined): void;
  /** A late reply to this request has come. */
  lateReply(request: Request): void;
  isDead(address: number): boolean;
}

/** One connection, with the line that runs over it, its queue and its traffic. */
export class Link {
  readonly connection: Connection;
  readonly line: Line;
  readonly queue: Queue;
  readonly traffic = new Traffic();

  constructor(transport: Transport, decoder: Decoder, echoTest: Buffer | undefined, events: LinkEvents) {
    this.connection = new Connection(transport, {
      up: () => {
        events.up();
        this.queue.advance();
      },
      down: (fault) => {
        this.line.broke();
        this.queue.dropBackground();
        events.down(fault);
      },
      interrupted: () => this.line.broke(true),
      isInUse: () => this.line.isInUse,
      data: (chunk) => this.line.receive(chunk),
    });
    this.line = new Line(decoder, echoTest, {
      write: (bytes) => this.connection.write(bytes),
      stray: (frame, answers) => {
        this.traffic.strayed(frame, answers !== undefined);
        if (answers) events.lateReply(answers);
      },
    });
    this.queue = new Queue({
      broadcastAddress: events.broadcastAddress,
      isUp: () => this.connection.isUp,
      isDead: (address) => address !== events.broadcastAddress && events.isDead(address),
      preempt: (job) => this.line.preempt(job.members ? "group" : "command"),
    });
  }
}
