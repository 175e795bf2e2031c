vim.bo.commentstring = '% %s'
vim.bo.comments = ':%'
-- Indentation says which branch a line is on.
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< | lua vim.treesitter.stop()'

if vim.treesitter.language.add('modalcert_tableau') then
  vim.treesitter.start()
end
