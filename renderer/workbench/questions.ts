import { shallowRef } from 'vue';

export interface Question<Answer extends string = string> {
  title: string;
  message: string;
  /** Shown as a list under the message. */
  details?: string[];
  /** The first is the default. Cancel is always offered. */
  answers: readonly Answer[];
}

export const openQuestion = shallowRef<Question & { reply: (answer?: string) => void }>();

/** Asks in a dialog. Resolves to undefined on Cancel. */
export function ask<const Answer extends string>(question: Question<Answer>): Promise<Answer | undefined> {
  openQuestion.value?.reply();
  return new Promise((resolve) => {
    const reply = (answer?: string): void => {
      openQuestion.value = undefined;
      resolve(answer as Answer | undefined);
    };
    openQuestion.value = { ...question, reply };
  });
}
