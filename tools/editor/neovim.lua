-- Drives the server on the open buffer, and prints what a user would see, as JSON.

local task = vim.json.decode(vim.env.EMBEDSIGHT_TASK)
local patience = 30000

local function drive()
  vim.bo.filetype = 'go'
  local id = vim.lsp.start_client({ cmd = { task.command, 'lsp', '--stdio' }, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(0, id)
  local client = vim.lsp.get_client_by_id(id)
  assert(vim.wait(patience, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostic came')

  local function ask(method, position, make_parameters)
    vim.api.nvim_win_set_cursor(0, { position.line, position.column - 1 })
    local parameters = make_parameters(0, client.offset_encoding)
    if method == 'codeAction' then parameters.context = { diagnostics = {} } end
    local response = assert(client.request_sync('textDocument/' .. method, parameters, patience, 0))
    return assert(response.result, method .. ' got no result: ' .. vim.inspect(response.err))
  end

  local function jump(method)
    local result = ask(method, task.selector, vim.lsp.util.make_position_params)
    vim.lsp.util.jump_to_location(result[1] or result, client.offset_encoding)
    return { line = vim.fn.line('.'), column = vim.fn.col('.') }
  end

  local seen = { definition = jump('definition'), declaration = jump('declaration') }
  local hover = ask('hover', task.selector, vim.lsp.util.make_position_params)
  seen.hover = vim.lsp.util.convert_input_to_markdown_lines(hover.contents)
  seen.diagnostics = vim.tbl_map(function(found)
    return { line = found.lnum + 1, column = found.col + 1, code = found.code, source = found.source }
  end, vim.diagnostic.get(0))

  local action = ask('codeAction', task.key, vim.lsp.util.make_range_params)[1]
  if not action.edit then action = client.request_sync('codeAction/resolve', action, patience, 0).result end
  vim.lsp.util.apply_workspace_edit(action.edit, client.offset_encoding)
  seen.action = action.title
  seen.edited = vim.fn.getline(task.key.line)
  seen.mended = vim.wait(patience, function() return #vim.diagnostic.get(0) == 0 end)

  client.stop()
  seen.stopped = vim.wait(patience, client.is_stopped)
  return seen
end

local succeeded, result = pcall(drive)
io.stdout:write(succeeded and vim.json.encode(result) or result)
vim.cmd(succeeded and 'quitall!' or 'cquit!')
