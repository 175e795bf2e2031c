vim.bo.commentstring = '% %s'
vim.bo.comments = ':%,s1:/*,mb:*,ex:*/'
vim.opt_local.iskeyword:append({ '-', "'" })
vim.b.undo_ftplugin = 'setlocal commentstring< comments< iskeyword< | lua vim.treesitter.stop()'

-- Without the parser, the server's semantic tokens still colour the file.
require('modalcert.treesitter').start('modalcert', 'tree-sitter')
