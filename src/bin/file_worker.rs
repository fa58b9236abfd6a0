fn main() {
    #[cfg(target_arch = "wasm32")]
    wakeful_app::run_file_worker();
}
