// Small pieces that every panel uses.
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";

const ICONS = {
  up: "M8 13V3M4 7l4-4 4 4",
  down: "M8 3v10M4 9l4 4 4-4",
  close: "M4 4l8 8M12 4l-8 8",
  search: "M7 12A5 5 0 1 0 7 2a5 5 0 0 0 0 10zM11 11l3 3",
};

export const Icon = ({ name }: { name: keyof typeof ICONS }) => (
  <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
    <path d={ICONS[name]} />
  </svg>
);

interface ButtonProps {
  onClick(): void;
  /** It can still be reached by keyboard, so that the focus is not lost when it goes off. */
  isOff?: boolean;
  kind?: "primary" | "link" | "bare";
  label?: string;
  children: ComponentChildren;
}

export const Button = ({ onClick, isOff, kind, label, children }: ButtonProps) => (
  <button
    type="button"
    class={kind}
    aria-label={label}
    title={label}
    aria-disabled={isOff || undefined}
    // The second click of a double click on Print would land on Cancel.
    onClick={({ detail }) => isOff || (detail > 1 && kind !== "bare") || onClick()}
  >
    {children}
  </button>
);

export function Panel({
  title,
  name,
  children,
}: {
  title: string;
  name: string;
  children: ComponentChildren;
}) {
  return (
    <section class={`panel ${name}`} aria-labelledby={`${name}-title`}>
      <h2 id={`${name}-title`}>{title}</h2>
      {children}
    </section>
  );
}

export const Problem = ({ text }: { text?: string }) =>
  text ? (
    <p class="problem" role="alert">
      {text}
    </p>
  ) : null;

/** It is open for as long as it is rendered. */
export function Dialog(props: {
  title: string;
  onClose(): void;
  isWide?: boolean;
  children: ComponentChildren;
}) {
  const [dialog, id] = [useRef<HTMLDialogElement>(null), useId()];
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current!, document.activeElement as HTMLElement | null];
    element.showModal();
    element.querySelector<HTMLElement>("input, textarea, pre")?.focus();
    return () => {
      element.close();
      opener?.focus();
    };
  }, []);
  return (
    <dialog ref={dialog} class={props.isWide ? "wide" : ""} aria-labelledby={id} onClose={props.onClose}>
      <div class="dialog-head">
        <h2 id={id}>{props.title}</h2>
        <Button kind="bare" label="Close" onClick={props.onClose}>
          <Icon name="close" />
        </Button>
      </div>
      {props.children}
    </dialog>
  );
}

export const onSubmit = (submit: (form: FormData) => void) => (event: SubmitEvent) => {
  event.preventDefault();
  submit(new FormData(event.currentTarget as HTMLFormElement));
};

export const sentence = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
