# dev.py does the work, so that Windows needs no make.
PYTHON ?= python3
TASKS := install demo browser test lint docs surface validate bench versions

.PHONY: $(TASKS) clean

$(TASKS):
	$(PYTHON) dev.py $@

clean:
	rm -rf target logs dist
