/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function saveFile(name, content) {
  const anchor = document.createElement("a");
  // Never a sender's type: a blob has this site's origin, and must not be rendered.
  anchor.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}
