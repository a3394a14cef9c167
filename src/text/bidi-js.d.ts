// The package has no types of its own.
declare module "bidi-js" {
  export default function bidiFactory(): {
    getEmbeddingLevels(text: string, direction: "ltr" | "rtl"): { levels: Uint8Array };
    getBidiCharTypeName(character: string): string;
    getMirroredCharacter(character: string): string | null;
  };
}
