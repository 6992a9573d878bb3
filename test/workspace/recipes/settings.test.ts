import { isSetting } from "../../../src/workspace/recipes/settings";

test.each(["nfit", "regions", "tau0", "gauss.ngauss"])("a result can depend on %s", (name) => {
  expect(isSetting(name)).toBe(true);
});

test.each(["interactive", "has_display", "showcolor", "s", "version", "nothing"])("%s is no setting", (name) => {
  expect(isSetting(name)).toBe(false);
});
