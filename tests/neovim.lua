-- Run by .ci/neovim in a copy of examples/firmware. It gives Neovim's own commands, and looks at what a user would see.

local function await(what, holds)
  assert(vim.wait(20000, holds, 10), 'no ' .. what)
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), '\n')
end

local function has(buffer, part)
  return text(buffer):find(part, 1, true) ~= nil
end

local function open(file)
  vim.cmd('hide edit ' .. file)
  await('server for ' .. file, function() return #vim.lsp.get_clients({ bufnr = 0 }) == 1 end)
end

local function go_to(pattern)
  vim.cmd('normal! gg')
  assert(vim.fn.search(pattern, 'c') > 0, 'there is no ' .. pattern)
end

local function append(line)
  vim.api.nvim_buf_set_lines(0, -1, -1, false, { line })
  vim.cmd('normal! G$')
end

local function hover()
  open('drivers/Kconfig')
  go_to('THERMOMETER')
  vim.lsp.buf.hover()
  await('hover', function() return vim.b.lsp_floating_preview ~= nil end)
  local window = vim.b.lsp_floating_preview
  local shown = vim.api.nvim_win_get_buf(window)
  assert(has(shown, 'THERMOMETER=n') and has(shown, 'Reads the temperature'), text(shown))
  vim.api.nvim_win_close(window, true)
end

local function definition()
  go_to('HAS_RADIO')
  vim.lsp.buf.definition()
  await('jump', function() return vim.api.nvim_get_current_line() == 'config HAS_RADIO' end)
  assert(vim.fn.expand('%:.') == 'Kconfig')
end

-- Neovim's menu needs insert mode, which a script cannot wait in, so this applies the item itself.
local function completion()
  open('configs/sensor_defconfig')
  append('CONFIG_ETH')
  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  local at = vim.lsp.util.make_position_params(0, client.offset_encoding)
  at.position.character = at.position.character + 1
  local buffer = vim.api.nvim_get_current_buf()
  local items = client:request_sync('textDocument/completion', at, 20000, buffer).result.items
  vim.lsp.util.apply_text_edits({ items[1].textEdit }, buffer, client.offset_encoding)
  assert(vim.api.nvim_get_current_line() == 'CONFIG_ETHERNET', vim.api.nvim_get_current_line())
end

local function quick_fix()
  vim.api.nvim_set_current_line('CONFIG_ETHERNET=y')
  await('diagnostic', function()
    local first = vim.diagnostic.get(0)[1]
    return first ~= nil and first.lnum == 3 and first.message:find('it depends on SPI', 1, true) ~= nil
  end)
  vim.lsp.buf.code_action({ apply = true })
  await('fix', function() return has(0, 'CONFIG_SPI=y\nCONFIG_ETHERNET=y') end)
  await('end of the diagnostic', function() return #vim.diagnostic.get(0) == 0 end)
end

local function rename()
  open('main.c')
  go_to('THERMOMETER')
  vim.lsp.buf.rename('HEAT')
  await('new name', function() return has(0, '#ifdef CONFIG_HEAT') end)
  vim.cmd('silent wall')
  assert(vim.fn.system('grep -rl THERMOMETER .') == '')
  assert(vim.fn.system('kconf -s defconfig sensor && kconf get HEAT') == 'y\n')
end

local ok, failure = pcall(function()
  for _, step in ipairs({ hover, definition, completion, quick_fix, rename }) do
    step()
  end
end)
io.stdout:write(ok and '\nNeovim: works\n' or '\nNeovim: ' .. failure .. '\n')
vim.cmd(ok and 'qall!' or 'cquit')
