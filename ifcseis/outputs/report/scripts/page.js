// The data, and what the other scripts share.
"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const words = {...data.words, ...JSON.parse(document.getElementById("words").textContent)};
const members = data.members.map(([id, name, storey, role, status, ratio, ...texts], row) => {
  const type = data.types[texts.pop()];
  const [material, message, remedy, size, advisedSize] = texts.map(text => data.texts[text]);
  return {row, id, name, storey, role, status, ratio, material, message, remedy, size, advisedSize, type, findings: []};
});
const findings = data.findings.map(([status, rule, clause, storey, ratio, waiver, rows, ...texts]) => {
  const [title, message, formula, remedy, structure, hangsOn] = texts.map(text => data.texts[text]);
  return {status, rule, clause, storey, ratio, waiver, rows, title, message, formula, remedy, structure, hangsOn, sure: status === "fail" && !waiver && !hangsOn};
});
findings.forEach(finding => finding.rows.forEach(row => members[row].findings.push(finding)));

const STATUS_COLOURS = {fail: "#d62728", warn: "#f59614", not_checked: "#c8ccd2", pass: "#60b068"};
// Plotly would offer to upload each chart, and with it the model.
const PLOT = {displaylogo: false, responsive: true, showSendToCloud: false};

// Plotly reads its labels as a kind of HTML.
const label = text => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const statusOf = item => make("span", {class: item.status}, words[item.status]);
const swatch = (colour, text) => make("span", {class: "swatch"}, make("i", {style: `background:${colour}`}), text);

// Tells whatever is built on the report what the reader has chosen: {member}, {rows, findings}, {rows, question} or {}.
const announce = choice => dispatchEvent(new CustomEvent("chosen", {detail: choice}));
