declare module "*.wgsl" {
  const shader: import("./template.js").Shader;
  export default shader;
}
