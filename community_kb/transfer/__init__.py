"""Files into and out of knowledge bases.

An import is previewed first, and applied once the person confirms it:

1. `tasks.start_import` stores the file with an `Import` row (`models`), and has a worker take it up.
2. `jobs` is that worker. It has `import_plan` read the file and work out what it would add. For a knowledge
   base that exists, the plan draws on `new_variables`, on `option_update` and `option_details` for new
   values and prices, on `known_rules` for what is here already, and on `left_out` for warnings about what an
   import leaves alone. `earlier/` reads a spreadsheet as its predecessor was read, and finds the rules that
   it has changed or dropped. `file_rules` makes the rules ready to be stored.
   `restating` takes over the sections, defaults and order of an edited download.
3. `report` sums the plan up for the preview, with the `product_outline`.
   `planned_writes` stores a digest of each thing it would write.
4. `tasks.confirm_import` starts the worker again. It makes a new plan, as the knowledge base may have
   changed, and `planned_writes` checks that the plan does nothing that the preview did not show.
5. `importing` writes the plan, in one transaction. `settled_rows` remembers what the person made of the rows
   of a sheet, for the next import.

A file of orders takes the same steps in `tasks` and `jobs`, but `orders.importing` reads and stores it.
`creating` makes a new knowledge base in one step, without a preview. `uploads` takes the bytes and the name
of an uploaded file.

On the way out, `exporting` writes rules as a file, and `downloads` makes an HTTP response of it.
"""
