"""Jupyter's own conformance tests for kernels, and a restart through its kernel manager."""

import unittest

import jupyter_kernel_test

jupyter_kernel_test.TIMEOUT = 120


class MeantimeKernel(jupyter_kernel_test.KernelTests):
    kernel_name = "meantime"
    language_name = "typescript"
    file_extension = ".ts"

    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('oh dear')"
    completion_samples = [{"text": "withinW", "matches": {"withinWindow"}}]
    complete_code_samples = ["1", "const a: number = 1", "function f() {\n}", "{ a: 1, b: 2 }"]
    incomplete_code_samples = ["function f() {", "[1, 2,", "`text", "1 +"]
    invalid_code_samples = ["const = 7", "1 )"]
    code_page_something = "system?"
    code_generate_error = "throw new Error('oh dear')"
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": "await Promise.resolve('a')", "result": "'a'"},
        {"code": "[{ a: 1 }]", "mime": "text/html"},
    ]
    code_display_data = [
        {"code": "display.markdown('*a*')", "mime": "text/markdown"},
        {"code": "display([{ a: 1 }])", "mime": "text/html"},
    ]
    code_history_pattern = "6?*7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "system"
    code_clear_output = "display.clear()"

    def execute_helper(self, code, **options):
        # The default of 15 s is too short for a first cell on a crowded machine.
        return super().execute_helper(code, **{"timeout": jupyter_kernel_test.TIMEOUT, **options})

    def test_restart_forgets_variables(self):
        self.flush_channels()
        self.execute_helper("const kept = 1")
        self.km.restart_kernel()
        self.kc.wait_for_ready(timeout=jupyter_kernel_test.TIMEOUT)
        self.flush_channels()
        reply, _ = self.execute_helper("kept")
        self.assertEqual(reply["content"]["evalue"], "Cannot find name 'kept'.")
        self.assertEqual(reply["content"]["execution_count"], 1)


if __name__ == "__main__":
    unittest.main()
