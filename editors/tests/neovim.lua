-- Run by scripts/test-editors, in a scratch folder that holds axiom-k.mod, go.mod and mistake.tableau.

local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 20), 'timed out waiting for ' .. what)
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

vim.cmd.edit('go.mod')
assert(vim.bo.filetype == 'gomod', 'go.mod became ' .. vim.bo.filetype)
assert(vim.filetype.match({ filename = 'new.mcert' }) == 'modalcert')

local function is_ours(text)
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(text, '\n'))
  return vim.filetype.match({ buf = buffer, filename = 'm.mod' }) == 'modalcert'
end
assert(is_ours('module m.% no "end\n/* a /* b */ c */\n  release_ke C C.'))
assert(is_ours('name "\\"50%". initial_ke _ _.'))
assert(not is_ours('module kernel.\ncheck C :-\n  % First.\n  decide_ke C I D.'))
assert(not is_ours('/* a /* b */ c.\ndecide_ke C I C. */'))

vim.cmd.edit('axiom-k.mod')
assert(vim.bo.filetype == 'modalcert', 'the certificate became ' .. vim.bo.filetype)
wait_for('the server', function()
  return #vim.lsp.get_clients({ bufnr = 0, name = 'modalcert' }) == 1
end)

local leaf = assert(vim.fn.search('(rind Both)'))
vim.cmd([[s/(rind Both)/(bind (lind (lind eind)) Box)/]])
vim.cmd.write()
wait_for('a diagnostic', function()
  return #errors() > 0
end)
assert(errors()[1].lnum == leaf - 1 and errors()[1].code == 'not-complementary', vim.inspect(errors()))

vim.fn.search('bind')
vim.treesitter.get_parser():parse()
local captures = vim.treesitter.get_captures_at_cursor()
assert(captures[#captures] == 'function.builtin', vim.inspect(captures))

local params = vim.lsp.util.make_position_params(0, vim.lsp.get_clients()[1].offset_encoding)
local _, answer = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/hover', params, 30000)))
assert(answer.result.contents.value:find('1.1: p1', 1, true), vim.inspect(answer))

vim.cmd.undo()
vim.cmd.write()
wait_for('the diagnostic to go', function()
  return #errors() == 0
end)

vim.cmd.edit('mistake.tableau')
assert(vim.bo.filetype == 'modalcert-tableau', 'the tableau became ' .. vim.bo.filetype)
local wrong = vim.fn.search([[1\.2]])
wait_for('the mistake', function()
  return #errors() > 0
end)
assert(errors()[1].lnum == wrong - 1, vim.inspect(errors()))
vim.treesitter.get_parser():parse()
assert(vim.deep_equal(vim.treesitter.get_captures_at_cursor(), { 'label' }))
vim.cmd([[s/1\.2/1.1/]])
wait_for('the mistake to go, without a save', function()
  return #errors() == 0
end)
print('Neovim: file types, highlighting, a diagnostic and a hover work\n')
