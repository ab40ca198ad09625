// Numbers with units, in the page's language.

const language = document.documentElement.lang;

/** @type {[string, number][]} */
const units = [
  ["day", 86400],
  ["hour", 3600],
  ["minute", 60],
  ["second", 1],
];

/**
 * Writes the two largest units: "23 hours 59 minutes".
 * @param {number} seconds
 */
export function formatDuration(seconds) {
  const parts = [];
  let rest = Math.max(Math.ceil(seconds), 1);
  for (const [unit, length] of units.filter(([, length]) => length <= rest).slice(0, 2)) {
    const count = Math.floor(rest / length);
    rest -= count * length;
    if (count > 0) parts.push(count.toLocaleString(language, { style: "unit", unit, unitDisplay: "long" }));
  }
  return parts.join(" ");
}

/** @param {number} bytes */
export function formatSize(bytes) {
  if (bytes < 1024) return bytes.toLocaleString(language, { style: "unit", unit: "byte", unitDisplay: "long" });
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), 3);
  const [value, unit] = [bytes / 1024 ** power, ["", "KiB", "MiB", "GiB"][power]];
  return `${value.toLocaleString(language, { maximumFractionDigits: 1 })} ${unit}`;
}

/** @param {Date} date */
export function formatDate(date) {
  return date.toLocaleString(language, { dateStyle: "medium", timeStyle: "short" });
}

/**
 * @param {Uint8Array} bytes
 * @returns {string | undefined} nothing if showing the bytes as text would change them
 */
export function asText(bytes) {
  try {
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    return text.includes("\0") ? undefined : text;
  } catch {
    return undefined;
  }
}

/** @param {string} text so that "cafe" finds "Café" */
export const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
