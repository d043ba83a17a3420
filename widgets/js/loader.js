// anywidget imports this anew for each panel, and a page never unloads a module: so the view's own code is imported once.
async function importText(text) {
  const address = URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  return import(address).finally(() => URL.revokeObjectURL(address));
}

async function render({ model, el }) {
  const library = await model.widget_manager.get_model(model.get("library"));
  const script = library.get("script");
  const imported = (globalThis.radiolabViews ??= new Map()); // by text, as two kernels may run two versions
  if (!imported.has(script)) imported.set(script, importText(script));
  return (await imported.get(script)).default(model, el, library);
}

export default { render };
