-- Drives the server on the open buffer, and prints what a user would see, as JSON.

local task = vim.json.decode(vim.env.EMBEDSIGHT_TASK)
local timeout = 30000

local function has_diagnostics(buffer, wanted)
  return vim.wait(timeout, function() return (#vim.diagnostic.get(buffer) > 0) == wanted end)
end

-- An error in one file must go and come back with the changes to another, unsaved or made outside the editor.
local function follow_other_file()
  local types = { 'package p', 'type A struct{ X int }', 'type B struct{ X int }', 'type C struct{ A; B }' }
  vim.fn.mkdir('p')
  vim.fn.writefile(types, 'p/types.go')
  vim.fn.writefile({ 'package p', 'var _ = C{}.X' }, 'p/use.go')
  vim.cmd('split p/use.go')
  local use = vim.api.nvim_get_current_buf()
  local followed = { opened = has_diagnostics(use, true) }
  vim.cmd('split p/types.go')
  vim.wait(1000)
  vim.fn.setline(3, 'type B struct{ Y int }')
  followed.edited = has_diagnostics(use, false)
  vim.cmd('bwipeout!')
  followed.discarded = has_diagnostics(use, true)
  types[3] = 'type B struct{ Y int }'
  vim.fn.writefile(types, 'p/types.go')
  followed.written = has_diagnostics(use, false)
  return followed
end

local function drive()
  assert(vim.fn.has('nvim-0.11') == 1, 'this test needs Neovim 0.11 or later')
  assert(loadstring(task.configuration))()
  vim.cmd('filetype on | edit main.go')
  assert(has_diagnostics(0, true), 'no diagnostic came')
  local client = vim.lsp.get_clients({ name = 'embedsight' })[1]

  local function ask(method, position, make_parameters)
    vim.api.nvim_win_set_cursor(0, { position.line, position.column - 1 })
    local parameters = make_parameters(0, client.offset_encoding)
    if method == 'codeAction' then parameters.context = { diagnostics = {} } end
    local response = assert(client:request_sync('textDocument/' .. method, parameters, timeout, 0))
    return assert(response.result, method .. ' got no result: ' .. vim.inspect(response.err))
  end

  local function jump(method)
    local result = ask(method, task.selector, vim.lsp.util.make_position_params)
    vim.lsp.util.show_document(result[1] or result, client.offset_encoding, { focus = true })
    return { line = vim.fn.line('.'), column = vim.fn.col('.') }
  end

  local seen = { definition = jump('definition'), declaration = jump('declaration') }
  local hover = ask('hover', task.selector, vim.lsp.util.make_position_params)
  seen.hover = vim.lsp.util.convert_input_to_markdown_lines(hover.contents)
  seen.diagnostics = vim.tbl_map(function(found)
    return { line = found.lnum + 1, column = found.col + 1, code = found.code, source = found.source }
  end, vim.diagnostic.get(0))

  local action = ask('codeAction', task.key, vim.lsp.util.make_range_params)[1]
  if not action.edit then action = client:request_sync('codeAction/resolve', action, timeout, 0).result end
  vim.lsp.util.apply_workspace_edit(action.edit, client.offset_encoding)
  seen.action = action.title
  seen.edited = vim.fn.getline(task.key.line)
  seen.fixed = has_diagnostics(0, false)
  seen.followed = follow_other_file()

  client:stop()
  seen.stopped = vim.wait(timeout, function() return client:is_stopped() end)
  return seen
end

local succeeded, result = pcall(drive)
io.stdout:write(succeeded and vim.json.encode(result) or result)
vim.cmd(succeeded and 'quitall!' or 'cquit!')
