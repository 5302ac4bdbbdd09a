import { expect, test } from 'vitest';
import { FORWARD_METHODS_COMMAND, FORWARD_REQUEST, FORWARDABLE_REQUEST } from '../../../shared/messages';
import { openEditor } from '../support/editor';

const FILES = {
  'm.go': `package m

type Door struct{}

func (Door) Open(wide bool) error { return nil }
func (Door) Shut()                {}

type Lamp struct{}

func (Lamp) Shut() {}

type Room struct {
	Door
	Lamp
}
`,
};

test('our extension gets one action for the picker, and any other client an action for each method', async () => {
  const forwarding = async (options?: object) => {
    const editor = await openEditor(FILES, {}, options);
    const actions = await editor.request('textDocument/codeAction', editor.at('m.go', '\t‸Door'));
    return actions.filter(({ title }) => title.startsWith('Forward'));
  };
  expect(await forwarding({ extension: true })).toMatchObject([
    { title: 'Forward methods…', command: { command: FORWARD_METHODS_COMMAND } },
  ]);
  expect(await forwarding()).toMatchObject([
    { title: 'Forward method Open to Door', edit: {} },
    { title: expect.stringContaining('Forward method Shut to Door'), edit: {} },
  ]);
});

test("the picker lists a field's methods or the whole struct's, and writes the chosen ones in one edit", async () => {
  const editor = await openEditor(FILES, {}, { extension: true });
  const at = (needle: string) => ({ uri: editor.uri('m.go'), position: editor.at('m.go', needle).position });
  const listed = async (needle: string) =>
    (await editor.request(FORWARDABLE_REQUEST, at(needle))).map(
      ({ selector, signature }) => selector + signature,
    );
  const forward = (...selectors: string[]) => editor.request(FORWARD_REQUEST, { ...at('Room'), selectors });

  expect(await listed('\t‸Lamp')).toEqual(['Lamp.Shut()']);
  expect(await listed('Room')).toEqual(['Door.Open(bool) error', 'Door.Shut()', 'Lamp.Shut()']);
  const [{ edit }] = await forward('Door.Open', 'Lamp.Shut');
  const written = edit.changes[editor.uri('m.go')].map(({ newText }) => newText).join('');
  expect(written).toMatch(/r\.Door\.Open\(wide\).*r\.Lamp\.Shut\(\)/s);
  expect(await forward('Door.Shut', 'Lamp.Shut')).toMatchObject([
    { reason: expect.stringContaining('one field only') },
  ]);
  expect(await forward('Door.Gone')).toMatchObject([{ reason: expect.stringContaining('no longer') }]);
});
