-- Recognises certificates, specifications and tableau documents, and starts the server for them. Needs Neovim 0.11.

local CLERKS_AND_EXPERTS = {
  'decide_ke', 'store_kc', 'release_ke', 'initial_ke', 'cut_ke', 'orNeg_kc', 'andNeg_kc', 'all_kc',
  'andPos_k', 'andPos_ke', 'orPos_ke', 'some_ke', 'true_ke', 'false_kc',
}

-- The place after the space or the comment at `at`, if there is one. Comments nest.
local function after_blank(text, at)
  if text:sub(at, at + 1) ~= '/*' then
    return text:match('^%s+()', at) or text:match('^%%[^\n]*()', at)
  end
  local depth = 0
  repeat
    local step = ({ ['/*'] = 1, ['*/'] = -1 })[text:sub(at, at + 1)]
    depth = depth + (step or 0)
    at = at + (step and 2 or 1)
  until depth == 0 or at > #text
  return at
end

-- Whether a clause starts with a clerk or an expert. A kernel also starts lines with them, but only to call them.
local function is_specification(text)
  text = text:gsub('\\[\\"]', '')
  local at, starts_clause = 1, true
  while at <= #text do
    local after = after_blank(text, at)
    if not after then
      if starts_clause and vim.list_contains(CLERKS_AND_EXPERTS, text:match('^([%w_]+)[%s(]', at)) then
        return true
      end
      starts_clause = text:sub(at, at) == '.' and after_blank(text, at + 1) ~= nil
      after = text:match('^"[^"\n]*"?()', at) or text:match('^[^."%%/]+()', at) or at + 1
    end
    at = after
  end
  return false
end

-- `.mod` also belongs to Go, XML and Modula-2; returning nil leaves those to Neovim.
local function detect(_, buffer)
  if not buffer then
    return nil
  end
  local text = '\n' .. table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\n')
  local is_certificate = text:find('[\n.][ \t]*modalProblem[%s(]*["%%]')
  return (is_certificate or is_specification(text)) and 'modalcert' or nil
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
