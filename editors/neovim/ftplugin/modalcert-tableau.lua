vim.bo.commentstring = '% %s'
vim.bo.comments = ':%'
-- Indentation says which branch a line is on.
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< | lua vim.treesitter.stop()'

require('modalcert.treesitter').start('modalcert_tableau', 'tree-sitter-tableau')
