#pragma once
// The web page round a scene. Coordinates lie in the unit ball, and the lighting is that of the PNG.

#include <string_view>

namespace canal::detail {

inline constexpr std::string_view page_before_scene = R"html(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>canal</title>
<style>
  body { margin: 0; font: 14px/1.45 system-ui, sans-serif; color: #223; background: #fff; }
  canvas { position: fixed; width: 100%; height: 100%; touch-action: none; cursor: grab; }
  aside { position: fixed; margin: 10px; padding: 8px 12px; width: 15em; max-height: calc(100% - 40px);
          overflow: auto; overflow-wrap: anywhere; background: #f4f6f9e6; border-radius: 6px; }
  h1 { margin: 0 0 4px; font-size: 16px; }
  label { display: block; }
  ul { margin: 4px 0; padding: 0; list-style: none; font-size: 12px; }
  li { margin: 4px 0; padding-left: 6px; border-left: 4px solid; cursor: pointer; }
  small { color: #667; }
</style>
</head>
<body>
<canvas></canvas>
<aside><h1></h1><div id="switches"></div><ul id="meshes"></ul><ul id="markers"></ul>
<small>Drag to orbit, scroll or pinch to zoom, right-drag or shift-drag to pan, double-click to reset.</small></aside>
<script type="application/json" id="scene">
)html";

inline constexpr std::string_view page_after_scene = R"html(</script>
<script>
"use strict";
const $ = selector => document.querySelector(selector);
const scene = JSON.parse($("#scene").textContent), canvas = $("canvas");
document.title = $("h1").textContent = scene.title;
const gl = canvas.getContext("webgl2");
if (!gl) {
  $("small").textContent = "This page needs WebGL 2, which this browser does not offer.";
  throw new Error("no WebGL 2");
}

function program(vertex, fragment) {
  const common = `#version 300 es
    precision highp float;
    uniform mat3 axes; uniform vec3 target, color; uniform vec2 scale, pixels; uniform float width, alpha;
    vec3 project(vec3 p) { p = (p - target) * axes; return vec3(p.xy * scale, -0.2 * p.z); }`;
  const result = gl.createProgram();
  for (const [type, source] of [[gl.VERTEX_SHADER, vertex], [gl.FRAGMENT_SHADER, fragment]]) {
    const shader = gl.createShader(type);
    gl.shaderSource(shader, common + source);
    gl.compileShader(shader);
    gl.attachShader(result, shader);
  }
  gl.linkProgram(result);
  if (!gl.getProgramParameter(result, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(result));
  return result;
}
const surfaceProgram = program(`
  layout(location = 0) in vec3 position; layout(location = 1) in vec3 normal; out vec3 n;
  void main() { n = normal * axes; gl_Position = vec4(project(position), 1); }`, `
  in vec3 n; out vec4 pixel;
  void main() {
    vec3 m = normalize(gl_FrontFacing ? n : -n), light = normalize(vec3(-0.35, 0.55, 0.75));
    float diffuse = 0.33 + 0.52 * max(0.0, dot(m, light)) + 0.2 * abs(m.z);
    float shine = 0.22 * pow(max(0.0, dot(m, normalize(light + vec3(0, 0, 1)))), 40.0);
    pixel = vec4(mix(color, vec3(0.94, 0.86, 0.73), gl_FrontFacing ? 0.0 : 0.7) * diffuse + shine, alpha);
  }`);
// A segment is a rectangle on the screen, and one of no length is a dot.
const lineProgram = program(`
  layout(location = 0) in vec3 from; layout(location = 1) in vec3 to; out vec2 corner;
  void main() {
    vec3 a = project(from), b = project(to);
    vec2 d = (b.xy - a.xy) * pixels, side = vec2(gl_VertexID / 2, gl_VertexID % 2) * 2.0 - 1.0;
    d = length(d) > 1e-3 ? normalize(d) : vec2(1, 0);
    corner = from == to ? side : vec2(0);
    gl_Position = vec4(side.x < 0.0 ? a : b, 1);
    gl_Position.xy += (side.x * d + side.y * vec2(-d.y, d.x)) * width / pixels;
  }`, `
  in vec2 corner; out vec4 pixel;
  void main() { if (length(corner) > 1.0) discard; pixel = vec4(color, 1); }`);

function decode(text) {
  const characters = atob(text), bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; ++i) bytes[i] = characters.charCodeAt(i);
  return bytes;
}
function upload(target, data) {
  gl.bindBuffer(target, gl.createBuffer());
  gl.bufferData(target, data, gl.STATIC_DRAW);
  return data.byteLength;
}
function vertexArray() {
  const array = gl.createVertexArray();
  gl.bindVertexArray(array);
  for (const i of [0, 1]) gl.enableVertexAttribArray(i);
  return array;
}
function strokes(data, style) {
  const array = vertexArray(), count = upload(gl.ARRAY_BUFFER, data) / 24;
  for (const i of [0, 1]) {
    gl.vertexAttribPointer(i, 3, gl.FLOAT, false, 24, 12 * i);
    gl.vertexAttribDivisor(i, 1);
  }
  return {...style, array, count};
}
function addSwitch(name, checked = true) {
  const label = document.createElement("label"), box = document.createElement("input");
  Object.assign(box, {type: "checkbox", checked, onchange: draw});
  label.append(box, " " + name);
  $("#switches").append(label);
  return box;
}
function addItem(list, text, color) {
  const item = document.createElement("li");
  item.textContent = text;
  item.style.borderColor = `rgb(${color})`;
  return $(list).appendChild(item);
}

const meshes = scene.meshes.map(mesh => {
  const array = vertexArray();
  upload(gl.ARRAY_BUFFER, decode(mesh.positions));
  gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 0, 0);
  upload(gl.ARRAY_BUFFER, decode(mesh.normals));
  gl.vertexAttribPointer(1, 3, gl.BYTE, true, 0, 0);
  return {array, color: mesh.color, count: upload(gl.ELEMENT_ARRAY_BUFFER, decode(mesh.indices)) / 4};
});
const surfaces = meshes.length ? addSwitch("surface") : {}, clear = meshes.length ? addSwitch("see through", false) : {};
const lines = scene.layers.map(layer => strokes(decode(layer.segments), {...layer, box: addSwitch(layer.name)}));
const names = new Map(scene.meshes.map(mesh => [mesh.name, mesh.color]));
if (names.size > 1) names.forEach((color, name) => addItem("#meshes", name, color));
const markers = scene.markers.length ? addSwitch("markers") : {};
for (const {label, color, ends: [a, b]} of scene.markers) {
  lines.push(strokes(new Float32Array([...a, ...b]), {color, width: 3, through: true, box: markers}),
             strokes(new Float32Array([...a, ...a, ...b, ...b]), {color, width: 10, through: true, box: markers}));
  addItem("#markers", label, color).onclick = () => {
    camera.target = a.map((x, i) => (x + b[i]) / 2);
    camera.zoom = Math.max(camera.zoom, 3);
    draw();
  };
}

const home = () => ({azimuth: scene.view[0], elevation: scene.view[1], zoom: 1, target: [0, 0, 0]});
let camera = home();
function axes() {
  const c = Math.cos(camera.azimuth), s = Math.sin(camera.azimuth);
  const level = Math.cos(camera.elevation), rise = Math.sin(camera.elevation);
  return [[c, s, 0], [-rise * s, rise * c, level], [level * s, -level * c, rise]];
}
const pixelsPerUnit = () => camera.zoom * Math.min(canvas.clientWidth, canvas.clientHeight) / 2;

function use(shader) {
  gl.useProgram(shader);
  const at = name => gl.getUniformLocation(shader, name), size = 2 * pixelsPerUnit();
  gl.uniformMatrix3fv(at("axes"), false, axes().flat());
  gl.uniform3fv(at("target"), camera.target);
  gl.uniform2f(at("scale"), size / canvas.clientWidth, size / canvas.clientHeight);
  gl.uniform2f(at("pixels"), canvas.clientWidth, canvas.clientHeight);
  gl.uniform1f(at("alpha"), clear.checked ? 0.3 : 1);
  const color = at("color"), width = at("width");
  return part => {
    gl.bindVertexArray(part.array);
    gl.uniform3fv(color, part.color.map(x => x / 255));
    gl.uniform1f(width, part.width || 0);
  };
}
function draw() {
  const width = Math.round(canvas.clientWidth * devicePixelRatio), height = Math.round(canvas.clientHeight * devicePixelRatio);
  if (canvas.width != width || canvas.height != height) Object.assign(canvas, {width, height});
  gl.viewport(0, 0, width, height);
  gl.clearColor(1, 1, 1, 1);
  gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
  for (const feature of [gl.DEPTH_TEST, gl.BLEND, gl.POLYGON_OFFSET_FILL]) gl.enable(feature);
  gl.blendFuncSeparate(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA, gl.ZERO, gl.ONE);
  gl.depthFunc(clear.checked ? gl.ALWAYS : gl.LEQUAL);
  gl.polygonOffset(2, 256);
  let select = use(surfaceProgram);
  for (const mesh of surfaces.checked ? meshes : []) {
    select(mesh);
    gl.drawElements(gl.TRIANGLES, mesh.count, gl.UNSIGNED_INT, 0);
  }
  gl.disable(gl.POLYGON_OFFSET_FILL);
  select = use(lineProgram);
  for (const line of lines.filter(line => line.box.checked)) {
    select(line);
    gl.depthFunc(line.through || clear.checked ? gl.ALWAYS : gl.LEQUAL);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, 4, line.count);
  }
}

const pointers = new Map();
canvas.onpointerdown = event => pointers.set(event.pointerId, event);
onpointerup = onpointercancel = event => pointers.delete(event.pointerId);
onpointermove = event => {
  const last = pointers.get(event.pointerId);
  if (!last) return;
  const other = [...pointers.values()].find(pointer => pointer != last);
  const dx = event.clientX - last.clientX, dy = event.clientY - last.clientY;
  pointers.set(event.pointerId, event);
  if (other || event.shiftKey || event.buttons & 6) {
    const apart = pointer => 1 + Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY);
    if (other) camera.zoom *= apart(event) / apart(last);
    const [right, up] = axes(), unit = pixelsPerUnit() * pointers.size;
    camera.target = camera.target.map((x, i) => x + (dy * up[i] - dx * right[i]) / unit);
  } else {
    camera.azimuth -= dx / 150;
    camera.elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, camera.elevation + dy / 150));
  }
  draw();
};
canvas.addEventListener("wheel", event => {
  event.preventDefault();
  camera.zoom = Math.max(0.1, Math.min(1e5, camera.zoom * Math.exp(-event.deltaY / (event.deltaMode ? 15 : 500))));
  draw();
}, {passive: false});
canvas.ondblclick = () => { camera = home(); draw(); };
canvas.oncontextmenu = () => false;
onresize = draw;
draw();
</script>
</body>
</html>
)html";

}  // namespace canal::detail
