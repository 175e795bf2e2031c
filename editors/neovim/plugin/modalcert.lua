-- Recognises certificates and tableau documents, and starts the server for them. Needs Neovim 0.11.

-- `.mod` also belongs to Go, XML and Modula-2; returning nil leaves those to Neovim.
local function detect(_, buffer)
  if not buffer then
    return nil
  end
  local text = '\n' .. table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
  return text:find('[\n.][ \t]*modalProblem[%s(]*["%%]') and 'modalcert' or nil
end

vim.filetype.add({
  extension = { mcert = 'modalcert', tableau = 'modalcert-tableau' },
  pattern = { ['.*%.mod'] = detect },
})
vim.treesitter.language.register('modalcert_tableau', 'modalcert-tableau')

-- The queries are shared with Helix, and use its names for these two.
vim.api.nvim_set_hl(0, '@constant.numeric.modalcert', { link = '@number', default = true })
vim.api.nvim_set_hl(0, '@constant.numeric.modalcert_tableau', { link = '@number', default = true })
vim.api.nvim_set_hl(0, '@namespace.modalcert', { link = '@module', default = true })

vim.lsp.enable('modalcert')
