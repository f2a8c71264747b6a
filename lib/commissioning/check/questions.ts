import type { Question } from "../../devices/checks/unit-check";
import { pause } from "./attempt";

export const ANSWERS = ["yes", "no", "skip"] as const;
export type Answer = (typeof ANSWERS)[number];

/** The wall may be black meanwhile, and nobody may be there to answer. */
const LONGEST_WAIT_MS = 60_000;
const LOOK_MS = 50;

/** The questions of one run, of which one at a time is open. */
export class Questions {
  /** `number` keeps a double click from answering the next question too. */
  open: (Question & { number: number }) | undefined;
  readonly answers: { question: string; answer: Answer }[] = [];

  private given: Answer | undefined;
  private count = 0;

  /** `checkpoint` throws to withdraw the question. */
  async ask(question: Question, checkpoint: () => void): Promise<Answer> {
    const end = performance.now() + LONGEST_WAIT_MS;
    this.open = { ...question, number: ++this.count };
    try {
      for (checkpoint(); !this.given && performance.now() < end; checkpoint()) await pause(LOOK_MS);
      const answer = this.given ?? "skip";
      this.answers.push({ question: question.text, answer });
      return answer;
    } finally {
      this.open = this.given = undefined;
    }
  }

  /** An answer to a question that is no longer open is dropped. */
  answer(number: number, answer: Answer): void {
    if (this.open?.number !== number) return;
    this.given = answer;
    this.open = undefined;
  }
}
