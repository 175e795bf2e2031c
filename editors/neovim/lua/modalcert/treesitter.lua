-- The queries are read from beside the grammars, since Git on Windows checks out no symbolic link.

local M = {}

local checkout = vim.fn.fnamemodify(vim.fn.resolve(debug.getinfo(1, 'S').source:sub(2)), ':p:h:h:h:h:h')

-- Highlights the buffer if the parser for `language` is built. `grammar` is its folder in grammar/.
function M.start(language, grammar)
  local queries = vim.fs.joinpath(checkout, 'grammar', grammar, 'queries')
  if not vim.treesitter.language.add(language) then
    return
  end
  for file in vim.fs.dir(queries) do
    local name = file:match('^(.*)%.scm$')
    if name then
      local text = table.concat(vim.fn.readfile(vim.fs.joinpath(queries, file)), '\n')
      -- With `extends`, a user's own queries on 'runtimepath' still count.
      vim.treesitter.query.set(language, name, ';; extends\n' .. text)
    end
  end
  vim.treesitter.start()
end

return M
