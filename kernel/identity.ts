export const KERNEL_NAME = "meantime";

/** How a notebook's metadata names this kernel. */
export const KERNELSPEC = { display_name: "Meantime (TypeScript)", language: "typescript", name: KERNEL_NAME };

export const LANGUAGE_INFO = {
  codemirror_mode: "typescript",
  file_extension: ".ts",
  mimetype: "text/typescript",
  name: "typescript",
  pygments_lexer: "typescript",
  /** That of the TypeScript in tslab. */
  version: "5.0.4",
};
