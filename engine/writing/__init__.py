"""Writing plans and sites to workbooks and CSV folders."""
